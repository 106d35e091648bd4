#version 300 es
#include "sh.glsl"

out highp vec4 color;

uniform mediump vec3 evaluateSh_sh[9];
uniform mediump vec3 evaluateSh_n;
mediump vec3 call_evaluateSh() {
    return bake_evaluateSh(evaluateSh_sh, evaluateSh_n);
}

void main() {
    color = vec4(0.0);
    color += vec4(call_evaluateSh(), 0.0);
}
