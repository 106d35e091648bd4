// The baked light on the material that material.glsl has read. surface.frag lists the options.
#include "../sh.glsl"
#include "environment.glsl"
#include "highlight.glsl"
#include "directional.glsl"
#ifdef LIGHT_VOLUME
#include "volume_light.glsl"
#endif

uniform mediump sampler2D u_lightmap;
uniform highp float u_lightmapScale;
uniform highp vec3 u_skyMean;   // sh[0] of the cubemap
uniform highp vec3 u_sunLight;  // illuminance / pi of a sun that was extracted from it
#ifdef SWITCHED_SKY
uniform highp vec3 u_skyColor;
#endif
uniform mediump vec3 u_sh[9], u_toKeyLight;
uniform highp vec3 u_keyLight;  // illuminance / pi

// The shares of light that the cones let in, and that the material's own map does. Set them first.
mediump float ambientOcclusion, specularOcclusion, mappedOcclusion;

// Each of these is irradiance / pi.
highp vec3 diffuseLight;        // as it is drawn
highp vec3 localLight;          // without the normal map on a lightmap, and without the occlusion elsewhere
highp vec3 unhighlightedLight;  // the part of that which no highlight draws
highp vec3 keyLight;
mediump vec3 toKeyLight;

#ifdef REFLECTIONS
#include "local_reflections.glsl"
#endif

void readDiffuseLight() {
#ifdef LIGHTMAP
    // It already holds the sky and the occlusion.
    localLight = texture(u_lightmap, v_bakedUvs.xy).rgb * u_lightmapScale;
    diffuseLight = localLight;
    unhighlightedLight = localLight;
#ifdef DIRECTION
    diffuseLight *= readDirection();
    unhighlightedLight *= 1.0 - highlightedShare();
#endif
#else
    unhighlightedLight = BAKE_EVALUATE_SH(u_sh, normal);
#ifdef PROBES
    keyLight = u_keyLight;
    toKeyLight = u_toKeyLight;
#if defined(LIGHT_VOLUME) && !defined(NO_LIGHT_VOLUMES)
    readLightVolume(unhighlightedLight, keyLight, toKeyLight);
#endif
    localLight = unhighlightedLight + keyLight * max(dot(normal, toKeyLight), 0.0);
#else
    localLight = unhighlightedLight;
#endif
    diffuseLight = localLight;
#ifndef NO_AMBIENT_OCCLUSION
    diffuseLight *= min(ambientOcclusion, mappedOcclusion);
#endif
#endif
#ifdef NO_HIGHLIGHTS
    unhighlightedLight = localLight;
#endif
}

// A cubemap gave `reflected` along `direction`.
highp vec3 fittedToBakedLight(highp vec3 reflected, mediump vec3 direction) {
#if defined(ENV) && (defined(LIGHTMAP) || defined(PROBES)) && !defined(NO_NORMALISATION)
    highp vec3 light = unhighlightedLight;
    highp vec3 sunLight = vec3(0.0);  // the probes keep a sun apart, as a key light
#if defined(LIGHTMAP)
    mediump vec3 axis = geometricNormal;
    sunLight = u_sunLight;
#elif (defined(LIGHT_VOLUME) && !defined(NO_LIGHT_VOLUMES)) || defined(NO_HIGHLIGHTS)
    mediump vec3 axis = normal;  // another axis would take six more fetches from a volume
#else
    mediump vec3 axis = normalize(direction);
    light = BAKE_EVALUATE_SH(u_sh, axis);
#endif
    highp vec3 openSky = environmentAt(axis, ENV_MIP(1.0, u_envInfo.y));
    return bake_fittedReflection(reflected, light, openSky, u_skyMean, sunLight, roughness);
#elif defined(SWITCHED_SKY)
    return reflected * u_skyColor;
#else
    return reflected;
#endif
}

#if defined(SHEEN) && defined(SHEEN_ENV) && !defined(LIGHTMAP)
// What a sheen reflects of its cubemap and of the key light. `albedo` is its share of light that comes from all around.
highp vec3 sheenWithoutLightmap(mediump vec3 albedo) {
    highp vec3 light = fittedToBakedLight(sheenEnvironmentAt(normal, sheen.a), normal);
    light *= albedo * min(ambientOcclusion, mappedOcclusion);
#if defined(PROBES) && !defined(NO_HIGHLIGHTS)
    light += sheen.rgb * keyLight * (3.14159265 * sheenOf(toKeyLight));
#endif
    return light;
}
#endif

// All that the surface sends to the eye. It needs the FGD table, and follows readDiffuseLight().
highp vec3 reflectedBakedLight() {
    vec3 mirror = reflect(-view, normal);
    vec3 fgd = bake_fetchFgd(u_fgd, nDotV, roughness);
#ifdef NO_MULTIPLE_SCATTERING
    vec3 specularAlbedo = f0 * fgd.r + fgd.g;
#else
    vec3 specularAlbedo = bake_specularAlbedo(fgd, f0);
#endif
    specularAlbedo *= specularShare;
    float reflectionShare = min(specularOcclusion, mappedOcclusion);
#if defined(LIGHTMAP) && !defined(NO_NORMALISATION)
    // The lightmap has darkened this crease once. Only what the lobe loses beyond that is left to take.
    reflectionShare = min(specularOcclusion / max(ambientOcclusion, 1e-3), 1.0);
#endif
#ifdef NO_SPECULAR_OCCLUSION
    reflectionShare = 1.0;
#endif

    highp vec3 highlight = vec3(0.0);
#if defined(LIGHTMAP) && defined(DIRECTION) && !defined(NO_HIGHLIGHTS)
    highlight = bakedHighlight(localLight, fgd);
#elif defined(PROBES) && !defined(LIGHTMAP) && !defined(NO_HIGHLIGHTS)
    highlight = 3.14159265 * keyLight * highlightOf(toKeyLight, roughness, fgd);
#endif

#ifdef NO_HIGHLIGHT_ANTIALIASING
    float blur = roughness;
#else
    float blur = bake_antialiasedRoughness(roughness, dFdx(mirror), dFdy(mirror));
#endif
#ifdef NO_DOMINANT_DIRECTION
    vec3 direction = mirror;
#else
    vec3 direction = bake_dominantDirection(normal, mirror, roughness);
#endif
#ifdef ENV
    highp vec3 reflection = fittedToBakedLight(environmentAt(direction, ENV_MIP(blur, u_envInfo.y)), direction);
#else
    highp vec3 reflection = unhighlightedLight;
#endif
#if defined(REFLECTIONS) && !defined(NO_LOCAL_REFLECTIONS)
#if defined(LIGHTMAP) && !defined(NO_SPECULAR_OCCLUSION)
    float crease = specularOcclusion / max(reflectionShare, 1e-3);
#else
    float crease = 1.0;
#endif
    reflection = withLocalReflections(reflection, direction, blur, crease);
#endif
    highp vec3 color = diffuseColor * (1.0 - specularAlbedo) * diffuseLight + specularAlbedo * reflectionShare * reflection;
    color += highlight;

#ifdef SHEEN
    vec3 sheenFgd = bake_fetchFgd(u_fgd, nDotV, sheen.a);
    vec3 sheenAlbedo = bake_sheenAlbedo(sheenFgd, sheen.rgb);
#if defined(SHEEN_ENV) && !defined(LIGHTMAP)
    highp vec3 sheenLight = sheenWithoutLightmap(sheenAlbedo);
#elif defined(LIGHTMAP) && defined(DIRECTION) && !defined(NO_HIGHLIGHTS)
    highp vec3 sheenLight = sheen.rgb * bakedSheen(localLight, min(sheenFgd.b, 1.0));
#else
    highp vec3 sheenLight = sheenAlbedo * diffuseLight;
#endif
    color = color * (1.0 - max(sheenAlbedo.r, max(sheenAlbedo.g, sheenAlbedo.b))) + sheenLight;
#endif
    return color;
}
