#version 300 es
// The least that an engine puts around engine.glsl, so that the linter can compile it with each of its options.
precision highp float;
#define FGD
#include "../../data/shaders/programs/engine.glsl"

in vec3 v_place, v_normal;
out vec4 o_color;

void main() {
    bake_Surface surface = bake_Surface(v_place, v_place.xy, v_normal, v_normal, v_normal, vec3(0.5), vec3(0.04), 1.0,
                                        0.5, vec4(0.0), 1.0);
    o_color = vec4(bake_lightSurface(surface) + bake_skyToward(v_normal), 1.0);
}
