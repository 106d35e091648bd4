// The share of a reflection that a visibility cone lets in. Multiply it by the cone's scale.
// `cosBeta` is between the mirror direction and the cone's axis.
#ifndef BAKE_SPECULAR_OCCLUSION_GLSL
#define BAKE_SPECULAR_OCCLUSION_GLSL

// One fetch from the table of bake-specocc-lut, whose side is `size`.
mediump float bake_specularOcclusionTable(mediump sampler3D table, mediump float size, mediump float roughness,
                                          mediump float cosBeta, mediump float aperture) {
    mediump vec3 place = vec3(roughness, 1.0 - sqrt(max(0.5 - 0.5 * cosBeta, 0.0)), aperture);
    return textureLod(table, (place * (size - 1.0) + 0.5) / size, 0.0).r;
}

// The same without a texture, fitted by least squares over the table's cases. The odds of being inside start as
// the cone's share of the sky, and grow the further the mirror direction is within its rim, faster for a smoother lobe.
mediump float bake_specularOcclusionFit(mediump float roughness, mediump float cosBeta, mediump float aperture) {
    mediump float share = aperture * aperture * (3.0 - 2.0 * aperture);
    mediump float within = aperture * (0.781 - 1.031 * roughness) + 0.449 * roughness - sqrt(max(0.5 - 0.5 * cosBeta, 0.0));
    mediump float sharpness = 2.682 / max(roughness * roughness, 1e-3) - 1.599;
    mediump float odds = share * exp2(clamp(within * sharpness, -10.0, 10.0));  // 2^16 would overflow a half float
    return odds / (odds + (1.0 - share));
}

#endif
