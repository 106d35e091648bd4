// What the web adapters add to an engine's own fragment shader. The engine reads the material, and this lights it as
// surface.frag and light.frag would. It takes the options of surface.frag, and MASKED where there is a shadowmask.
#include "../punctual.glsl"
#include "../reflections.glsl"
#include "../shadowmask.glsl"

// A pixel as the engine has read it. Places and directions are in the engine's world.
struct bake_Surface {
    highp vec3 place;
    highp vec2 lightmapUv;
    mediump vec3 toEye;
    mediump vec3 vertexNormal;  // on the side that is seen
    mediump vec3 mappedNormal;
    mediump vec3 albedo;  // diffuse, so a metal's is black
    mediump vec3 reflectance;  // head on, with the share below multiplied in
    mediump float specularWeight;
    mediump float perceptualRoughness;
    mediump vec4 sheenColorAndRoughness;
    mediump float occlusion;
};

// What material.glsl would declare.
highp vec3 v_position;
highp vec4 v_bakedUvs;
mediump vec4 sheen;
mediump vec3 geometricNormal, normal, view, diffuseColor, f0;
mediump float roughness, nDotV, specularShare;
uniform mediump sampler2D u_fgd;

uniform highp mat4 u_bakeFromWorld;
uniform highp vec3 u_emissionGain;
#ifndef SWITCHED_SKY  // baked_light.glsl then has it
uniform highp vec3 u_skyColor;
#endif

// Engines hand out the bindings of uniform blocks themselves, so these are RGBA32F textures with a row for each thing.
uniform highp sampler2D u_probeTable, u_lightTable;
uniform highp float u_lightCount;
uniform mediump sampler2D u_shadowmask;

highp vec4 probeField(mediump int index, mediump int field) {
    return texelFetch(u_probeTable, ivec2(field, index), 0);
}

bake_ReflectionProbe probeFromTable(mediump int index) {
    return bake_ReflectionProbe(probeField(index, 0), probeField(index, 1), probeField(index, 2),
                                probeField(index, 3), probeField(index, 4), probeField(index, 5),
                                mat3x4(probeField(index, 6), probeField(index, 7), probeField(index, 8)),
                                mat3x4(probeField(index, 9), probeField(index, 10), probeField(index, 11)));
}
#define BAKE_REFLECTION_PROBE probeFromTable

#include "baked_light.glsl"

// A row of the table: the two corners of the light's box; its channel of the shadowmask; the `light` and the `cone` of
// bake_punctual(); and its intensity, with 1 / range.
highp vec3 lightFromTable() {
#ifdef MASKED
    mediump vec4 mask = texture(u_shadowmask, v_bakedUvs.xy);
#endif
    highp vec3 sum = vec3(0.0);
    for (int row = 0; row < int(u_lightCount); ++row) {
        mediump float lit = 1.0;
#ifdef MASKED
        lit = bake_mixedShare(v_position, texelFetch(u_lightTable, ivec2(0, row), 0).xyz,
                              texelFetch(u_lightTable, ivec2(1, row), 0).xyz);
        lit *= bake_mixedShadow(mask, texelFetch(u_lightTable, ivec2(2, row), 0), 1.0);
        if (lit == 0.0) continue;
#endif
        highp vec4 intensity = texelFetch(u_lightTable, ivec2(5, row), 0);
        highp vec4 incoming = bake_punctual(v_position, texelFetch(u_lightTable, ivec2(3, row), 0),
                                            texelFetch(u_lightTable, ivec2(4, row), 0), intensity.w);
        sum += responseTo(incoming.xyz) * intensity.rgb * (incoming.w * lit);
    }
    return sum;
}

mediump vec3 toBakeAxes(mediump vec3 direction) {
    return normalize(mat3(u_bakeFromWorld) * direction);
}

// Exposed light toward the eye, without the emission.
highp vec3 bake_lightSurface(bake_Surface surface) {
    v_position = (u_bakeFromWorld * vec4(surface.place, 1.0)).xyz;
    v_bakedUvs = vec4(surface.lightmapUv, 0.0, 0.0);
    view = toBakeAxes(surface.toEye);
    geometricNormal = toBakeAxes(surface.vertexNormal);
    normal = toBakeAxes(surface.mappedNormal);
    nDotV = clamp(dot(normal, view), 1e-3, 1.0);
    diffuseColor = surface.albedo;
    specularShare = surface.specularWeight;
    f0 = min(surface.reflectance / max(specularShare, 1e-3), 1.0);
    roughness = surface.perceptualRoughness;
    sheen = surface.sheenColorAndRoughness;
    sheen.a = max(sheen.a, 0.07);  // Charlie has no mirror

    // An occlusion map has no axis, so it takes as much from a reflection in any direction. A cone about the normal
    // would blacken every reflection at a grazing angle.
    ambientOcclusion = clamp(surface.occlusion, 0.0, 1.0);
    specularOcclusion = ambientOcclusion;
    mappedOcclusion = 1.0;

    readDiffuseLight();
    return min(reflectedBakedLight() + lightFromTable(), 6e4);
}

highp vec3 bake_skyToward(mediump vec3 direction) {
    return min(environmentAt(toBakeAxes(direction), 0.0) * u_skyColor, 6e4);
}
