#version 300 es
#include "texel.glsl"

out highp vec4 color;

uniform mediump vec4 decodeLinear_texel;
uniform highp float decodeLinear_scale;
highp vec3 call_decodeLinear() {
    return bake_decodeLinear(decodeLinear_texel, decodeLinear_scale);
}

uniform mediump vec4 decodeRgbm_texel;
uniform highp float decodeRgbm_scale;
highp vec3 call_decodeRgbm() {
    return bake_decodeRgbm(decodeRgbm_texel, decodeRgbm_scale);
}

void main() {
    color = vec4(0.0);
    color += vec4(call_decodeLinear(), 0.0);
    color += vec4(call_decodeRgbm(), 0.0);
}
