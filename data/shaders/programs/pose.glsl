// Where a vertex is in the world. Option: SKINNED.
layout(location = 0) in highp vec3 a_position;
layout(location = 1) in mediump vec3 a_normal;

uniform highp mat4 u_worldFromObject;

#ifdef SKINNED
layout(location = 8) in mediump vec4 a_joints;
layout(location = 9) in mediump vec4 a_weights;
uniform highp mat4 u_joints[48];
#endif

highp mat4 worldFromVertex() {
#ifdef SKINNED
    ivec4 joints = ivec4(a_joints);
    return u_worldFromObject * (a_weights.x * u_joints[joints.x] + a_weights.y * u_joints[joints.y] +
                                a_weights.z * u_joints[joints.z] + a_weights.w * u_joints[joints.w]);
#else
    return u_worldFromObject;
#endif
}

// By the cofactors, which handle uneven scale with no inverse.
highp vec3 asNormal(highp mat4 world, highp vec3 normal) {
    highp vec3 x = cross(world[1].xyz, world[2].xyz), y = cross(world[2].xyz, world[0].xyz), z = cross(world[0].xyz, world[1].xyz);
    return normalize(mat3(x, y, z) * normal) * sign(dot(x, world[0].xyz));
}
