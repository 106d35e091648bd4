#version 300 es
#include "texel.glsl"

out highp vec4 color;

uniform mediump vec4 decodeOctaves_texel;
uniform highp float decodeOctaves_scale;
uniform highp float decodeOctaves_octaves;
highp vec3 call_decodeOctaves() {
    return bake_decodeOctaves(decodeOctaves_texel, decodeOctaves_scale, decodeOctaves_octaves);
}

void main() {
    color = vec4(0.0);
    color += vec4(call_decodeOctaves(), 0.0);
}
