#version 300 es
// Draws one batch of receivers as points. An additive batch has u_staticScale 0, and blending on.
#include "../receivers.glsl"
#include "static_light.glsl"

layout(location = 0) in highp vec2 a_texel;
layout(location = 1) in mediump vec4 a_first;
layout(location = 2) in mediump vec4 a_second;
layout(location = 3) in mediump vec4 a_third;

uniform highp vec3 u_colors[3];
uniform highp float u_size;

flat out mediump vec3 v_light;

void main() {
    highp vec3 light = staticLight(ivec2(a_texel)) + bake_receiverLight(a_first, u_colors[0]) +
                       bake_receiverLight(a_second, u_colors[1]) + bake_receiverLight(a_third, u_colors[2]);
    v_light = min(light, 6e4);  // an infinity would spread through filtering
    gl_Position = vec4((2.0 * a_texel + 1.0) / u_size - 1.0, 0.0, 1.0);
    gl_PointSize = 1.0;
}
