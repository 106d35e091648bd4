#version 300 es
// Draws a caster into one shadow split, with no polygon offset.
#include "../shadow_bias.glsl"
#include "pose.glsl"

layout(location = 3) in highp vec2 a_uv;

uniform highp mat4 u_clipFromWorld;
uniform highp vec4 u_splitEye;
uniform highp vec3 u_splitForward, u_splitTexelX, u_splitTexelY;

out highp vec2 v_uv;

void main() {
    highp mat4 world = worldFromVertex();
    highp vec3 position = (world * vec4(a_position, 1.0)).xyz;
    position = bake_slopeBiased(position, asNormal(world, a_normal), u_splitEye, u_splitForward, u_splitTexelX, u_splitTexelY);
    gl_Position = bake_roundingBiased(u_clipFromWorld * vec4(position, 1.0));
    v_uv = a_uv;
}
