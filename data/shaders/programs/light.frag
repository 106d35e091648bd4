#version 300 es
// Adds one real-time light, with its shadow, to what surface.frag drew. Options: FGD, SHEEN, UNLIT, VIEW_DIFFUSE,
// VIEW_SHADOW_SPLITS.
precision mediump float;

#include "../brdf.glsl"
#include "../ibl.glsl"
#include "../punctual.glsl"
#include "../shadow.glsl"
#include "material.glsl"

uniform highp vec4 u_light, u_lightCone;
uniform highp vec3 u_lightIntensity;
uniform highp float u_lightInverseRange;
uniform highp sampler2DArrayShadow u_shadowMap;
uniform highp mat4 u_splits[BAKE_MAX_SPLITS];
uniform highp float u_splitTexelSizes[BAKE_MAX_SPLITS];
uniform highp float u_splitCount, u_shadowSize;

void main() {
    readMaterial();
    highp vec4 incoming = bake_punctual(v_position, u_light, u_lightCone, u_lightInverseRange);
    highp vec4 place = bake_shadowPlace(v_position, geometricNormal, u_splits, u_splitTexelSizes, int(u_splitCount), u_shadowSize);
    float lit = bake_shadow(u_shadowMap, place, u_shadowSize);
    vec3 light = incoming.xyz;
    float nDotL = clamp(dot(normal, light), 0.0, 1.0);

#if defined(FGD) && !defined(VIEW_DIFFUSE)
    vec3 halfway = normalize(view + incoming.xyz + 1e-6 * normal);  // the sum is zero when looking into the light
    float nDotH = clamp(dot(normal, halfway), 0.0, 1.0);
    vec3 fgd = bake_fetchFgd(u_fgd, nDotV, roughness);
    vec3 tint = bake_fresnel(f0, clamp(dot(view, halfway), 0.0, 1.0)) * bake_multipleScattering(fgd, f0);
    highp float lobe = bake_ggx(roughness, nDotV, nDotL, nDotH, cross(normal, halfway));
    highp vec3 brdf = diffuseColor * (1.0 - bake_specularAlbedo(fgd, f0)) / 3.14159265 + tint * lobe;
#ifdef SHEEN
    vec3 sheenAlbedo = bake_sheenAlbedo(bake_fetchFgd(u_fgd, nDotV, u_sheen.a), u_sheen.rgb);
    brdf = brdf * (1.0 - max(sheenAlbedo.r, max(sheenAlbedo.g, sheenAlbedo.b))) +
           u_sheen.rgb * bake_charlie(u_sheen.a, nDotV, nDotL, nDotH);
#endif
#else
    highp vec3 brdf = baseColor.rgb * (1.0 - u_surface.w) / 3.14159265;
#endif

#ifdef UNLIT
    brdf = vec3(0.0);
#endif

#ifdef VIEW_SHADOW_SPLITS
    vec3 hue = 0.5 + 0.5 * cos(2.4 * place.z + vec3(0.0, 2.1, 4.2));
    writeColor(place.z < 0.0 || incoming.w == 0.0 ? vec3(0.0) : hue * (0.15 + 0.5 * lit * nDotL));
#else
    writeColor(brdf * u_lightIntensity * (incoming.w * nDotL * lit));
#endif
}
