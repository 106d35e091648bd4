#version 300 es
// Options: SKINNED, CONE_TANGENT_SPACE, LIGHT_VOLUME.
#include "../cone.glsl"
#include "pose.glsl"

layout(location = 2) in mediump vec4 a_tangent;
layout(location = 3) in highp vec4 a_uv;        // the base colour's, then a second set
layout(location = 4) in highp vec4 a_bakedUvs;  // the lightmap's, then the cone texture's
layout(location = 5) in mediump vec4 a_color;
layout(location = 6) in mediump vec4 a_cone;

uniform highp mat4 u_clipFromWorld;

invariant gl_Position;  // the passes for real-time lights must meet the same depths
out highp vec3 v_position;
out highp vec4 v_uv;
out mediump vec4 v_tangent, v_color;
// With MSAA, a thin triangle would extrapolate these past their range, or into another chart.
centroid out highp vec4 v_bakedUvs;
centroid out mediump vec3 v_normal, v_coneAxis;
centroid out mediump vec2 v_coneShape;

#ifdef LIGHT_VOLUME
uniform highp vec3 u_volumeFromObject[2];  // a scale and an offset
out mediump vec3 v_volumePlace;
#endif

void main() {
#ifdef LIGHT_VOLUME
    v_volumePlace = a_position * u_volumeFromObject[0] + u_volumeFromObject[1];
#endif
    highp mat4 world = worldFromVertex();
    v_position = (world * vec4(a_position, 1.0)).xyz;
    v_normal = asNormal(world, a_normal);
    v_tangent = vec4(normalize(mat3(world) * a_tangent.xyz), a_tangent.w * sign(determinant(mat3(world))));
#ifdef CONE_TANGENT_SPACE
    v_coneAxis = bake_coneAxisFromTangentSpace(bake_coneAxis(a_cone.xy), v_normal, v_tangent);
#else
    v_coneAxis = asNormal(world, bake_coneAxis(a_cone.xy));
#endif
    v_coneShape = a_cone.zw;
    v_uv = a_uv;
    v_bakedUvs = a_bakedUvs;
    v_color = a_color;
    gl_Position = u_clipFromWorld * vec4(v_position, 1.0);
}
