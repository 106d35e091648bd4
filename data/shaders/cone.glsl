// Ambient occlusion from the cones of bake-visibility-cones: (axis x, axis y, aperture, scale).
#ifndef BAKE_CONE_GLSL
#define BAKE_CONE_GLSL

// Decode for each vertex, transform as a normal, and interpolate the vector. A cone texture is decoded for each pixel.
mediump vec3 bake_coneAxis(mediump vec2 encoded) {
    mediump vec2 xy = 2.0 * encoded - 1.0;
    mediump float z = 1.0 - abs(xy.x) - abs(xy.y);
    return normalize(vec3(xy + min(z, 0.0) * (2.0 * step(0.0, xy) - 1.0), z));
}

// For --space tangent. `normal` and `tangent` have unit length, after any skinning and morphing.
mediump vec3 bake_coneAxisFromTangentSpace(mediump vec3 axis, mediump vec3 normal, mediump vec4 tangent) {
    return axis.x * tangent.xyz + axis.y * tangent.w * cross(normal, tangent.xyz) + axis.z * normal;
}

// The cosine-weighted share of the sky in a cone about the normal: exact, within 0.03, and within 0.11.
mediump float bake_coneShareExact(mediump float aperture) {
    return 0.5 - 0.5 * cos(3.14159265 * aperture);
}
mediump float bake_coneShareQuadratic(mediump float aperture) {
    mediump float centred = aperture - 0.5;
    return 0.5 + 2.0 * centred * (1.0 - abs(centred));
}
mediump float bake_coneShareLinear(mediump float aperture) {
    return aperture;
}

// `share` is one of the three above. `normal` may come from a normal map: the cone was baked for the geometric normal,
// so a wide one forgives half of the tilt.
mediump float bake_ambientOcclusion(mediump vec3 axis, mediump float aperture, mediump float scale, mediump float share,
                                    mediump vec3 normal) {
    mediump float cosine = clamp(dot(axis, normal), 0.0, 1.0);
    return mix(cosine, 0.5 * cosine + 0.5, aperture) * share * scale;
}

#endif
