#version 300 es
#include "reflections.glsl"

out highp vec4 color;

layout(std140) uniform Probes {
    highp vec4 rows[64 * BAKE_PROBE_ROWS];
};

uniform highp vec3 probePresence_position;
uniform mediump vec3 probePresence_normal;
mediump float call_probePresence() {
    return bake_probePresence(BAKE_PROBE_IN_ROWS(rows, 1), probePresence_position, probePresence_normal);
}

uniform highp vec3 boxProjected_position;
uniform mediump vec3 boxProjected_direction;
uniform mediump float boxProjected_roughness;
mediump vec3 call_boxProjected() {
    return bake_boxProjected(
        BAKE_PROBE_IN_ROWS(rows, 1),
        boxProjected_position,
        boxProjected_direction,
        boxProjected_roughness);
}

uniform highp vec3 projectedRoughness_position;
uniform mediump vec3 projectedRoughness_direction;
uniform mediump float projectedRoughness_roughness;
mediump float call_projectedRoughness() {
    return bake_projectedRoughness(
        BAKE_PROBE_IN_ROWS(rows, 1),
        projectedRoughness_position,
        projectedRoughness_direction,
        projectedRoughness_roughness);
}

uniform mediump float mipReflection_roughness;
mediump float call_mipReflection() {
    return bake_mipReflection(mipReflection_roughness);
}

uniform mediump sampler2D fetchReflection_probes;
uniform mediump vec3 fetchReflection_direction;
uniform mediump float fetchReflection_roughness;
highp vec3 call_fetchReflection() {
    return bake_fetchReflection(
        fetchReflection_probes,
        BAKE_PROBE_IN_ROWS(rows, 1),
        fetchReflection_direction,
        fetchReflection_roughness);
}

uniform highp vec3 reflectionGain_diffuseLight;
uniform mediump vec3 reflectionGain_normal;
uniform mediump float reflectionGain_roughness;
mediump float call_reflectionGain() {
    return bake_reflectionGain(
        BAKE_PROBE_IN_ROWS(rows, 1),
        reflectionGain_diffuseLight,
        reflectionGain_normal,
        reflectionGain_roughness);
}

uniform highp vec3 reflectedLamps_unhighlighted;
uniform mediump vec3 reflectedLamps_normal;
uniform mediump float reflectedLamps_gain;
uniform mediump float reflectedLamps_roughness;
highp vec3 call_reflectedLamps() {
    return bake_reflectedLamps(
        BAKE_PROBE_IN_ROWS(rows, 1),
        reflectedLamps_unhighlighted,
        reflectedLamps_normal,
        reflectedLamps_gain,
        reflectedLamps_roughness);
}

uniform mediump int index;
uniform mediump float presence;
mediump vec2 call_probeShares() {
    bake_ProbeChoice choice = bake_noProbes();
    bake_considerProbe(choice, index, presence);
    mediump ivec2 indices = choice.indices;
    return bake_probeShares(choice) * vec2(indices) + choice.rest;
}

void main() {
    color = vec4(0.0);
    color += vec4(call_probePresence());
    color += vec4(call_boxProjected(), 0.0);
    color += vec4(call_projectedRoughness());
    color += vec4(call_mipReflection());
    color += vec4(call_fetchReflection(), 0.0);
    color += vec4(call_reflectionGain());
    color += vec4(call_reflectedLamps(), 0.0);
    color += vec4(call_probeShares(), 0.0, 0.0);
}
