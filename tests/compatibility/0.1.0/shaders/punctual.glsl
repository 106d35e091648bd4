#version 300 es
#include "punctual.glsl"

out highp vec4 color;

uniform highp vec3 punctual_position;
uniform highp vec4 punctual_light;
uniform highp vec4 punctual_cone;
uniform highp float punctual_inverseRange;
highp vec4 call_punctual() {
    return bake_punctual(punctual_position, punctual_light, punctual_cone, punctual_inverseRange);
}

void main() {
    color = vec4(0.0);
    color += vec4(call_punctual());
}
