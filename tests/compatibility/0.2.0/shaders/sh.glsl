#version 300 es
#include "sh.glsl"

out highp vec4 color;

uniform mediump vec3 sh[9], normal;
mediump vec3 call_evaluateSh() {
    return BAKE_EVALUATE_SH(sh, normal);
}

void main() {
    color = vec4(0.0);
    color += vec4(call_evaluateSh(), 0.0);
}
