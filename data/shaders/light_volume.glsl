// Baked light that varies across a large thing that moves, from a LightVolume. For a vertex or a fragment shader.
#ifndef BAKE_LIGHT_VOLUME_GLSL
#define BAKE_LIGHT_VOLUME_GLSL

// What lightObject() gives, at one place. Multiply the colours by the volume's scale and the exposure, in highp.
// Irradiance / pi is then ambient + key * max(dot(n, toKey), 0).
struct bake_VolumeLight {
    mediump vec3 ambient;  // along the normal
    mediump vec3 average;  // of that over all normals, for bake_normalisation()
    mediump vec3 key;      // illuminance / pi
    mediump vec3 toKey;    // of unit length, or zero
};

// Six fetches. `place` is the position in the thing's own space, before skinning, times the scale plus the offset of
// LightLattice::placeFromObject(). `n` is a unit normal in the world.
bake_VolumeLight bake_volumeLight(mediump sampler3D volume, mediump vec3 place, mediump vec3 n) {
    const mediump vec3 luminance = vec3(0.2126, 0.7152, 0.0722);
    highp vec3 size = vec3(textureSize(volume, 0));
    // Kept between the outer nodes, so that filtering never reaches the next slab.
    highp vec3 uvw = (clamp(place, vec3(0.0), size / vec3(1.0, 1.0, 6.0) - 1.0) + 0.5) / size;
    const highp vec3 slab = vec3(0.0, 0.0, 1.0 / 6.0);
    mediump vec4 red = textureLod(volume, uvw, 0.0);
    mediump vec4 green = textureLod(volume, uvw + slab, 0.0);
    mediump vec4 blue = textureLod(volume, uvw + 2.0 * slab, 0.0);
    mediump vec4 quadratic = textureLod(volume, uvw + 3.0 * slab, 0.0);
    mediump vec4 key = textureLod(volume, uvw + 4.0 * slab, 0.0);
    mediump vec3 keyFlow = textureLod(volume, uvw + 5.0 * slab, 0.0).xyz;  // its direction times its luminance

    mediump vec3 mean = vec3(red.w, green.w, blue.w);
    mediump vec3 linear = mean + vec3(dot(red.xyz, n), dot(green.xyz, n), dot(blue.xyz, n));
    mediump float detail = dot(quadratic, vec4(n.x * n.y, n.y * n.z, 3.0 * n.z * n.z - 1.0, n.x * n.z)) +
                           key.w * (n.x * n.x - n.y * n.y);
    // Each divisor stays a normal half float. The square of `keyFlow` would overflow, so it is divided first.
    mediump vec3 tint = mean / max(dot(mean, luminance), 1e-4);
    mediump vec3 toKey = keyFlow / max(dot(key.rgb, luminance), 1e-4);
    mediump float agreement = length(toKey);  // under 1 between nodes whose key lights differ
    return bake_VolumeLight(max(linear + tint * detail, 0.0), mean, key.rgb * agreement, toKey / max(agreement, 1e-2));
}

#endif
