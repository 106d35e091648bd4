#version 300 es
// All the baked light on a surface. Each option adds a term:
//   LIGHTMAP, or else u_sh, which is the sky's or with PROBES the probes' and their key light, or a LIGHT_VOLUME
//   FGD, ENV, SHEEN, SHEEN_ENV, SPECULAR_OCCLUSION_TABLE, REFLECTIONS
//   SWITCHED_SKY, for a surface with neither a lightmap nor probes: its reflection is multiplied by u_skyColor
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
#include "../specular_occlusion.glsl"
#include "material.glsl"
#include "baked_light.glsl"

uniform mediump sampler2D u_emissiveTexture, u_coneTexture, u_overflow;
uniform mediump sampler2D u_occlusionTexture;
uniform mediump float u_occlusionStrength;
uniform mediump sampler3D u_specularOcclusion;
uniform highp vec3 u_emission;
uniform highp float u_unlitWhite;
uniform highp mat3 u_worldFromConeSpace;

void main() {
    readMaterial();
    vec3 mirror = reflect(-view, normal);

    ambientOcclusion = 1.0;
    specularOcclusion = 1.0;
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
    mappedOcclusion = 1.0;
#if defined(OCCLUSION_MAP) && !defined(LIGHTMAP) && !defined(NO_AMBIENT_OCCLUSION)
    mappedOcclusion = mix(1.0, texture(u_occlusionTexture, UV(u_occlusionPlace)).r, u_occlusionStrength);
#endif

    readDiffuseLight();
#if defined(FGD) && !defined(VIEW_DIFFUSE)
    highp vec3 color = reflectedBakedLight();
#else
    highp vec3 color = baseColor.rgb * (1.0 - transmission) * diffuseLight;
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
