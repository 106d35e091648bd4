// Image-based lighting from prefilter-cubemap and bake-fgd-lut. `roughness` is perceptual.
#ifndef BAKE_IBL_GLSL
#define BAKE_IBL_GLSL

// The mip that holds a roughness, for each --mapping. `lastMip` is log2 of the cubemap's size.
mediump float bake_mipUnreal(mediump float roughness, mediump float lastMip) {
    return lastMip - 2.0 + 1.2 * log2(max(roughness, 1e-4));  // log2(0) is not defined
}
mediump float bake_mipFilament(mediump float roughness, mediump float lastMip) {
    return max(lastMip - 4.0, 1.0) * roughness * (2.0 - roughness);
}
mediump float bake_mipUnity(mediump float roughness, mediump float lastMip) {
    return 6.0 * roughness * (1.7 - 0.7 * roughness);
}
mediump float bake_mipLinear(mediump float roughness, mediump float lastMip) {
    return roughness * lastMip;
}

// bake_mipUnreal for a trilinear fetch of GGX; the two agree at each mip. A highlight's peak goes as 1 / roughness^4,
// which falls tenfold from one mip to the next, so an even blend is up to half too bright in the last two intervals.
// There this blends evenly in 1 / roughness^4. The sharper mips are blurred by their own texels, and need no such help.
mediump float bake_mipUnrealBlended(mediump float roughness, mediump float lastMip) {
    mediump float mip = bake_mipUnreal(roughness, lastMip), sharper = floor(mip);
    const mediump float stops = 4.0 / 1.2;
    mediump float blended = sharper + (1.0 - exp2(stops * (sharper - mip))) / (1.0 - exp2(-stops));
    return sharper >= max(lastMip - 4.0, 1.0) ? blended : mip;
}

// Where to fetch: a rough lobe leans from the mirror direction toward the normal. The result is not of unit length.
mediump vec3 bake_dominantDirection(mediump vec3 normal, mediump vec3 mirror, mediump float roughness) {
    mediump float alpha = roughness * roughness, smoothness = 1.0 - alpha;
    return mix(normal, mirror, smoothness * (sqrt(smoothness) + alpha));
}

// The roughness that picks the mip, widened by how far the mirror direction moves in a pixel: pass its dFdx and dFdy.
// Fetch the FGD table with the material's own roughness, so that Fresnel does not change.
mediump float bake_antialiasedRoughness(mediump float roughness, highp vec3 mirrorDx, highp vec3 mirrorDy) {
    highp float alpha = roughness;  // its fourth power is below the smallest half float
    alpha *= alpha;
    return min(sqrt(sqrt(alpha * alpha + 0.15 * (dot(mirrorDx, mirrorDx) + dot(mirrorDy, mirrorDy)))), 1.0);
}

mediump vec3 bake_fetchFgd(mediump sampler2D table, mediump float nDotV, mediump float roughness) {
    return textureLod(table, vec2(nDotV, roughness), 0.0).rgb;
}

// Multiplies GGX, to return the light that scatters more than once.
mediump vec3 bake_multipleScattering(mediump vec3 fgd, mediump vec3 f0) {
    return 1.0 + f0 * (1.0 / (fgd.r + fgd.g) - 1.0);
}

// The share of light that the specular lobe reflects. The diffuse term gets the rest.
mediump vec3 bake_specularAlbedo(mediump vec3 fgd, mediump vec3 f0) {
    return (f0 * fgd.r + fgd.g) * bake_multipleScattering(fgd, f0);
}

// The share that sheen reflects, from the table fetched at the sheen's roughness. It passes 1 at grazing angles.
mediump vec3 bake_sheenAlbedo(mediump vec3 fgd, mediump vec3 sheenColor) {
    return sheenColor * min(fgd.b, 1.0);
}

// Normalised IBL: multiplies a reflection, so that one cubemap serves indoors and out and follows the lamps.
// `diffuseLight` is the baked light, and `skyAverage` is sh[0] of the cubemap, in the same unit. If a sun was
// extracted, add its illuminance / 4 pi to that. It works by channel, so a blue sky does not tint a warm room.
// It takes the sky to be even. Under a sun, bake_fittedReflection() is far nearer.
highp vec3 bake_normalisation(highp vec3 diffuseLight, highp vec3 skyAverage) {
    return diffuseLight / max(skyAverage, 1e-20);
}

// Normalised IBL under any sky. It returns the reflection, and all its light is in one unit:
//   reflected   the cubemap along the lobe
//   bakedLight  irradiance / pi along some axis: the lightmap along the vertex normal, or the probes along the lobe
//   openSky     the cubemap along that axis at roughness 1, where GGX is a cosine: the sky's own irradiance / pi
//   skyMean     sh[0] of the cubemap
//   sunLight    the illuminance / pi of a sun that `bakedLight` may hold, and that the cubemap lacks; or zero
//
// The light that arrives is taken to be a share `gain` of the sky, and a rest that is the same from all around:
//
//     bakedLight = gain openSky + rest,    reflection = gain reflected + rest.
//
// With gain = bakedLight / openSky there is no rest. That is exact in the open, and for the roughest surface anywhere.
// But a side that faces the dark half of a sky is lit by bounces, so `gain` is held to bakedLight / skyMean.
highp vec3 bake_fittedReflection(highp vec3 reflected, highp vec3 bakedLight, highp vec3 openSky, highp vec3 skyMean,
                                 highp vec3 sunLight, mediump float roughness) {
    // What the baked light has beyond the open sky is likely the extracted sun, which only a rough lobe is sure to meet.
    highp vec3 ofSun = clamp(bakedLight - openSky, vec3(0.0), sunLight);
    highp vec3 light = bakedLight - ofSun * (1.0 - roughness * roughness);
    highp vec3 fitted = light * (1.0 + (reflected - openSky) / max(max(openSky, skyMean), 1e-20));

    // A shadow takes a sun that is still in the cubemap, and leaves the sky around it, which the gain dims as well.
    // So the sky stays as bright as it is, up to the baked light. A polished surface stops at half of that, as a wall
    // would indoors. This goes by luminance: channels that stopped one by one would leave patches of false colour.
    const mediump float wallAlbedo = 0.5;
    const mediump vec3 luminance = vec3(0.2126, 0.7152, 0.0722);
    highp float baked = max(dot(bakedLight, luminance), 1e-20);
    highp float least = min(dot(reflected, luminance), baked * mix(wallAlbedo, 1.0, roughness));
    return fitted + bakedLight * (max(least - dot(fitted, luminance), 0.0) / baked);
}

#endif
