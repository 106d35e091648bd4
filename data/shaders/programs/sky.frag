#version 300 es
// The environment behind the scene.
precision mediump float;

#include "environment.glsl"

in highp vec2 v_clip;
out vec4 o_color;

uniform highp mat3 u_directionFromClip;
uniform float u_skyMip;
uniform vec3 u_skyColor;

void main() {
    highp vec3 color = min(environmentAt(normalize(u_directionFromClip * vec3(v_clip, 1.0)), u_skyMip) * u_skyColor, 6e4);
    o_color = vec4(color, 1.0);
}
