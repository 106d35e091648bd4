#version 300 es
// Draws the directions of one batch of receivers, as receivers.vert draws their light.
#include "../receivers.glsl"
#include "static_direction.glsl"

layout(location = 0) in highp vec2 a_texel;
layout(location = 1) in mediump vec4 a_first;
layout(location = 2) in mediump vec4 a_second;
layout(location = 3) in mediump vec4 a_third;
layout(location = 4) in mediump vec4 a_firstDirection;
layout(location = 5) in mediump vec4 a_secondDirection;
layout(location = 6) in mediump vec4 a_thirdDirection;

uniform highp vec3 u_colors[3];
uniform highp float u_size;

flat out mediump vec4 v_moments;

void main() {
    highp vec4 moments = staticMoments(ivec2(a_texel));
    moments += bake_directionMoments(a_firstDirection, bake_receiverLight(a_first, u_colors[0]));
    moments += bake_directionMoments(a_secondDirection, bake_receiverLight(a_second, u_colors[1]));
    moments += bake_directionMoments(a_thirdDirection, bake_receiverLight(a_third, u_colors[2]));
    v_moments = forTarget(moments);
    gl_Position = vec4((2.0 * a_texel + 1.0) / u_size - 1.0, 0.0, 1.0);
    gl_PointSize = 1.0;
}
