#version 300 es
// Adds one real-time light, with its shadow, to what surface.frag drew. Options: FGD, SHEEN, UNLIT, VIEW_DIFFUSE,
// VIEW_SHADOW_SPLITS; MIXED, whose shadows are in the shadowmask, and with NO_LIVE_SHADOW nowhere else.
precision mediump float;

#include "../punctual.glsl"
#include "../shadow.glsl"
#include "../shadowmask.glsl"
#include "material.glsl"
#include "highlight.glsl"

uniform highp vec4 u_light, u_lightCone;
uniform highp vec3 u_lightIntensity;
uniform highp float u_lightInverseRange;
uniform highp sampler2DArrayShadow u_shadowMap;
uniform highp mat4 u_splits[BAKE_MAX_SPLITS];
uniform highp float u_splitTexelSizes[BAKE_MAX_SPLITS];
uniform highp float u_splitCount, u_shadowSize;
uniform mediump sampler2D u_shadowmask;
uniform mediump vec4 u_maskChannel;
uniform highp vec3 u_maskBoxMin, u_maskBoxMax;

void main() {
    readMaterial();
    highp vec4 incoming = bake_punctual(v_position, u_light, u_lightCone, u_lightInverseRange);
#ifdef NO_LIVE_SHADOW
    highp vec4 place = vec4(-1.0);
    float lit = 1.0;
#else
    highp vec4 place = vec4(0.0, 0.0, -1.0, 0.0);
    for (int i = 0; i < int(u_splitCount); ++i) {
        place = bake_placeInSplit(v_position, geometricNormal, u_splits[i], u_splitTexelSizes[i], i, u_shadowSize);
        if (place.z >= 0.0) break;
    }
    float lit = bake_shadow(u_shadowMap, place, u_shadowSize);
#endif
#ifdef MIXED
    lit = bake_mixedShadow(texture(u_shadowmask, v_bakedUvs.xy), u_maskChannel, lit);
    lit *= bake_mixedShare(v_position, u_maskBoxMin, u_maskBoxMax);
#endif
    vec3 light = incoming.xyz;
    float nDotL = clamp(dot(normal, light), 0.0, 1.0);

#if defined(FGD) && !defined(VIEW_DIFFUSE)
    highp vec3 response = responseTo(light);
#else
    highp vec3 response = baseColor.rgb * (1.0 - transmission) * (nDotL / 3.14159265);
#endif

#ifdef UNLIT
    response = vec3(0.0);
#endif

#ifdef VIEW_SHADOW_SPLITS
    vec3 hue = 0.5 + 0.5 * cos(2.4 * place.z + vec3(0.0, 2.1, 4.2));
    writeColor(place.z < 0.0 || incoming.w == 0.0 ? vec3(0.0) : hue * (0.15 + 0.5 * lit * nDotL));
#else
    writeColor(response * u_lightIntensity * (incoming.w * lit));
#endif
}
