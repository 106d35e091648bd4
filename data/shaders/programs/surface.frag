#version 300 es
// All the baked light on a surface. Each option adds a term:
//   LIGHTMAP, or else u_sh, which is the sky's or with PROBES the probes' and their key light, or a LIGHT_VOLUME
//   FGD, ENV, SHEEN, SHEEN_ENV, SPECULAR_OCCLUSION_TABLE, REFLECTIONS
//   DIRECTION, for a lightmap that has one
//   UNLIT, which shows the base colour in place of all the others
//   CONES, from the vertices or with CONE_TEXTURE from a texture
// Each of these takes a technique away, to show what it buys:
//   NO_DOMINANT_DIRECTION, NO_HIGHLIGHT_ANTIALIASING, NO_MULTIPLE_SCATTERING, NO_NORMALISATION,
//   NO_AMBIENT_OCCLUSION, NO_SPECULAR_OCCLUSION, NO_LOCAL_REFLECTIONS, NO_BOX_PROJECTION
//   NO_DIRECTION, NO_HIGHLIGHTS, NO_LIGHT_VOLUMES
// VIEW_DIFFUSE, VIEW_LIGHTMAP and the others at the end show one term.
precision mediump float;

#include "../cone.glsl"
#include "../sh.glsl"
#include "../specular_occlusion.glsl"
#include "environment.glsl"
#include "material.glsl"
#include "highlight.glsl"
#include "directional.glsl"
#ifdef REFLECTIONS
#include "local_reflections.glsl"
#endif
#ifdef LIGHT_VOLUME
#include "volume_light.glsl"
#endif

uniform mediump sampler2D u_emissiveTexture, u_lightmap, u_coneTexture, u_overflow;
uniform mediump sampler2D u_occlusionTexture;
uniform mediump float u_occlusionStrength;
uniform mediump sampler3D u_specularOcclusion;
uniform highp vec3 u_emission, u_skyAverage;
uniform highp float u_lightmapScale, u_unlitWhite;
uniform mediump vec3 u_sh[9], u_toKeyLight;
uniform highp vec3 u_keyLight;  // illuminance / pi
uniform highp mat3 u_worldFromConeSpace;

void main() {
    readMaterial();
    vec3 mirror = reflect(-view, normal);

    float ambientOcclusion = 1.0, specularOcclusion = 1.0;
    vec3 axis = geometricNormal;
#ifdef CONES
#ifdef CONE_TEXTURE
    vec4 cone = texture(u_coneTexture, v_bakedUvs.zw);
#ifdef CONE_TANGENT_SPACE
    axis = bake_coneAxisFromTangentSpace(bake_coneAxis(cone.xy), normalize(v_normal), v_tangent);
#else
    axis = u_worldFromConeSpace * bake_coneAxis(cone.xy);
#endif
#else
    vec4 cone = vec4(0.0, 0.0, v_coneShape);
    axis = v_coneAxis;
#endif
    // The cone is the front's. The back of a double-sided surface gets its mirror image, and so does a turned face.
    axis = normalize(dot(axis, geometricNormal) < 0.0 ? reflect(axis, geometricNormal) : axis);
    ambientOcclusion = bake_ambientOcclusion(axis, cone.z, cone.w, bake_coneShareExact(cone.z), normal);
#ifdef SPECULAR_OCCLUSION_TABLE
    float tableSize = float(textureSize(u_specularOcclusion, 0).x);
    specularOcclusion = cone.w * bake_specularOcclusionTable(u_specularOcclusion, tableSize, roughness, dot(mirror, axis), cone.z);
#else
    specularOcclusion = cone.w * bake_specularOcclusionFit(roughness, dot(mirror, axis), cone.z);
#endif
#endif

    // The material's own map and the cones tell of the same creases, so the darker counts. A lightmap has direct light
    // in it, which the map must not darken.
    float mappedOcclusion = 1.0;
#if defined(OCCLUSION_MAP) && !defined(LIGHTMAP) && !defined(NO_AMBIENT_OCCLUSION)
    mappedOcclusion = mix(1.0, texture(u_occlusionTexture, UV(u_occlusionPlace)).r, u_occlusionStrength);
#endif

#ifdef LIGHTMAP
    // It already holds the sky and the occlusion.
    highp vec3 diffuseLight = texture(u_lightmap, v_bakedUvs.xy).rgb * u_lightmapScale, localLight = diffuseLight;
#ifdef DIRECTION
    diffuseLight *= readDirection();
#endif
#else
    highp vec3 diffuseLight = BAKE_EVALUATE_SH(u_sh, normal);
    highp vec3 localLight = u_sh[0];
#ifdef PROBES
    highp vec3 keyLight = u_keyLight;
    vec3 toKeyLight = u_toKeyLight;
#if defined(LIGHT_VOLUME) && !defined(NO_LIGHT_VOLUMES)
    readLightVolume(diffuseLight, localLight, keyLight, toKeyLight);
#endif
    diffuseLight += keyLight * max(dot(normal, toKeyLight), 0.0);
#ifdef NO_HIGHLIGHTS
    localLight += 0.25 * keyLight;
#endif
#endif
    highp vec3 openLight = diffuseLight;
#ifndef NO_AMBIENT_OCCLUSION
    diffuseLight *= min(ambientOcclusion, mappedOcclusion);
#endif
#endif

#ifdef FGD
    vec3 fgd = bake_fetchFgd(u_fgd, nDotV, roughness);
#ifdef NO_MULTIPLE_SCATTERING
    vec3 specularAlbedo = f0 * fgd.r + fgd.g;
#else
    vec3 specularAlbedo = bake_specularAlbedo(fgd, f0);
#endif
    specularAlbedo *= specularShare;
    highp vec3 normalisation = vec3(1.0);
    float reflectionShare = min(specularOcclusion, mappedOcclusion);
#if defined(ENV) && (defined(LIGHTMAP) || defined(PROBES)) && !defined(NO_NORMALISATION)
    normalisation = bake_normalisation(localLight, u_skyAverage);
#endif
#if defined(LIGHTMAP) && !defined(NO_NORMALISATION)
    // The lightmap has darkened this crease once. Only what the lobe loses beyond that is left to take.
    reflectionShare = min(specularOcclusion / max(ambientOcclusion, 1e-3), 1.0);
#endif
#ifdef NO_SPECULAR_OCCLUSION
    reflectionShare = 1.0;
#endif

    highp vec3 highlight = vec3(0.0);
    float skyShare = 1.0;
#if defined(LIGHTMAP) && defined(DIRECTION) && !defined(NO_HIGHLIGHTS)
    highlight = bakedHighlight(localLight, fgd);
    // The sky's reflection is scaled to all of the lightmap, so it holds that light too. A probe's does not.
    skyShare = 1.0 - highlightedShare();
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
    highp vec3 reflection = environmentAt(direction, ENV_MIP(blur, u_envInfo.y)) * normalisation;
#else
    highp vec3 reflection = localLight;
#endif
    reflection *= skyShare;
#if defined(REFLECTIONS) && !defined(NO_LOCAL_REFLECTIONS)
#ifdef LIGHTMAP
#ifdef NO_SPECULAR_OCCLUSION
    float crease = 1.0;
#else
    float crease = specularOcclusion / max(reflectionShare, 1e-3);
#endif
    reflection = withLocalReflections(reflection, direction, blur, localLight, crease);
#else
    reflection = withLocalReflections(reflection, direction, blur, openLight, 1.0);
#endif
#endif
    highp vec3 color = diffuseColor * (1.0 - specularAlbedo) * diffuseLight + specularAlbedo * reflectionShare * reflection;
    color += highlight;

#ifdef SHEEN
    vec3 sheenFgd = bake_fetchFgd(u_fgd, nDotV, sheen.a);
    vec3 sheenAlbedo = bake_sheenAlbedo(sheenFgd, sheen.rgb);
#if defined(SHEEN_ENV) && !defined(LIGHTMAP)
    highp vec3 sheenLight = sheenAlbedo * sheenEnvironmentAt(normal, sheen.a) * normalisation * min(ambientOcclusion, mappedOcclusion);
#elif defined(LIGHTMAP) && defined(DIRECTION) && !defined(NO_HIGHLIGHTS)
    highp vec3 sheenLight = sheen.rgb * bakedSheen(localLight, min(sheenFgd.b, 1.0));
#else
    highp vec3 sheenLight = sheenAlbedo * diffuseLight;
#endif
    color = color * (1.0 - max(sheenAlbedo.r, max(sheenAlbedo.g, sheenAlbedo.b))) + sheenLight;
#endif
#endif

#if !defined(FGD)
    highp vec3 color;
#endif
#if !defined(FGD) || defined(VIEW_DIFFUSE)
    color = baseColor.rgb * (1.0 - transmission) * diffuseLight;
#endif
    color += u_emission * texture(u_emissiveTexture, UV(u_emissivePlace)).rgb;
#ifdef UNLIT
    color = baseColor.rgb * u_unlitWhite;
#endif

    float relief = 0.3 + 0.25 * nDotV;
#if defined(VIEW_LIGHTMAP)
#ifdef LIGHTMAP
    color = localLight;
#else
    color = diffuseLight;
#endif
#elif defined(VIEW_AMBIENT_OCCLUSION)
    color = vec3(ambientOcclusion);
#elif defined(VIEW_SPECULAR_OCCLUSION)
    color = vec3(specularOcclusion);
#elif defined(VIEW_CONES)
    color = 0.5 * axis + 0.5;
#elif defined(VIEW_OVERFLOW)
    vec3 mark = texture(u_overflow, v_bakedUvs.xy).rgb;
    color = relief * mix(vec3(0.4), mark, mark.r);
#elif defined(VIEW_TEXEL_DENSITY)
    highp ivec2 texel = ivec2(v_bakedUvs.xy * vec2(textureSize(u_lightmap, 0)));
    color = relief * ((texel.x + texel.y) % 2 == 0 ? 1.0 : 0.6) * ((texel.x / 8 + texel.y / 8) % 2 == 0 ? vec3(1.0) : vec3(0.5, 0.7, 1.0));
#elif defined(VIEW_SHADOW_SPLITS)
    color = vec3(0.1 * relief);
#endif
    writeColor(color);
}
