#version 300 es
#include "shadow_bias.glsl"

out highp vec4 color;

uniform highp vec3 slopeBiased_position;
uniform highp vec3 slopeBiased_normal;
uniform highp vec4 slopeBiased_eye;
uniform highp vec3 slopeBiased_forward;
uniform highp vec3 slopeBiased_texelX;
uniform highp vec3 slopeBiased_texelY;
highp vec3 call_slopeBiased() {
    return bake_slopeBiased(
        slopeBiased_position,
        slopeBiased_normal,
        slopeBiased_eye,
        slopeBiased_forward,
        slopeBiased_texelX,
        slopeBiased_texelY);
}

uniform highp vec4 roundingBiased_clip;
highp vec4 call_roundingBiased() {
    return bake_roundingBiased(roundingBiased_clip);
}

void main() {
    color = vec4(0.0);
    color += vec4(call_slopeBiased(), 0.0);
    color += vec4(call_roundingBiased());
}
