#version 300 es
#include "receivers.glsl"

out highp vec4 color;

uniform mediump vec4 receiverLight_rgbm;
uniform highp vec3 receiverLight_color;
highp vec3 call_receiverLight() {
    return bake_receiverLight(receiverLight_rgbm, receiverLight_color);
}

void main() {
    color = vec4(0.0);
    color += vec4(call_receiverLight(), 0.0);
}
