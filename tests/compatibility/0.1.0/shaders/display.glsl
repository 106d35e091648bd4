#version 300 es
#include "display.glsl"

out highp vec4 color;

uniform highp vec3 rollOff_color;
mediump vec3 call_rollOff() {
    return bake_rollOff(rollOff_color);
}

uniform mediump vec3 encodeSrgb_color;
mediump vec3 call_encodeSrgb() {
    return bake_encodeSrgb(encodeSrgb_color);
}

void main() {
    color = vec4(0.0);
    color += vec4(call_rollOff(), 0.0);
    color += vec4(call_encodeSrgb(), 0.0);
}
