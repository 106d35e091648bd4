// The reflection probes' part of baked_light.glsl. It follows the light that readDiffuseLight() sets.
#include "../reflections.glsl"

#ifndef BAKE_REFLECTION_PROBE
layout(std140) uniform ReflectionProbes {
    highp vec4 u_reflectionProbes[64 * BAKE_PROBE_ROWS];
};
#define BAKE_REFLECTION_PROBE(index) BAKE_PROBE_IN_ROWS(u_reflectionProbes, index)
#endif
uniform mediump sampler2D u_reflections;
uniform mediump vec4 u_reflectionList[16];  // the probes that may reach this draw
uniform mediump float u_reflectionCount;
uniform highp float u_exposure;

highp vec3 reflectionOf(mediump int index, mediump vec3 direction, mediump float blur, mediump float crease) {
    bake_ReflectionProbe probe = BAKE_REFLECTION_PROBE(index);
#ifndef NO_BOX_PROJECTION
    // What a pixel's own width adds to the blur does not shrink with the distance.
    blur += bake_projectedRoughness(probe, v_position, direction, roughness) - roughness;
    direction = bake_boxProjected(probe, v_position, direction, roughness);
#endif
    highp vec3 light = bake_fetchReflection(u_reflections, probe, direction, blur) * u_exposure;
#if (defined(LIGHTMAP) || defined(PROBES)) && !defined(NO_NORMALISATION)
    mediump float gain = bake_reflectionGain(probe, localLight / u_exposure, geometricNormal, roughness);
    // Both may have seen the same crease, so the darker counts and not their product.
    light *= min(gain, crease * max(gain, 1.0));
    light += bake_reflectedLamps(probe, unhighlightedLight / u_exposure, geometricNormal, gain, roughness) * u_exposure;
#endif
    return light;
}

// `distant` is the reflection where no probe reaches.
// `crease` is the part of the specular occlusion that the caller leaves to normalisation.
highp vec3 withLocalReflections(highp vec3 distant, mediump vec3 direction, mediump float blur, mediump float crease) {
#ifdef LIGHTMAP
    mediump vec3 wallNormal = geometricNormal;
#else
    mediump vec3 wallNormal = vec3(0.0);
#endif
    bake_ProbeChoice choice = bake_noProbes();
    for (int slot = 0; slot < int(u_reflectionCount); ++slot) {
        mediump int index = int(u_reflectionList[slot / 4][slot % 4]);
        bake_ReflectionProbe probe = BAKE_REFLECTION_PROBE(index);
        bake_considerProbe(choice, index, bake_probePresence(probe, v_position, wallNormal));
    }
    mediump vec2 shares = bake_probeShares(choice);
    highp vec3 sum = distant * choice.rest;
    if (shares.x > 0.0) sum += shares.x * reflectionOf(choice.indices.x, direction, blur, crease);
    if (shares.y > 0.0) sum += shares.y * reflectionOf(choice.indices.y, direction, blur, crease);
    return sum;
}
