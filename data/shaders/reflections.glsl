// Local reflection probes from bake-receivers --reflections, as DynamicReflections has summed them.
// `roughness` is perceptual. Places are highp, since half floats are centimetres apart across a room.
#ifndef BAKE_REFLECTIONS_GLSL
#define BAKE_REFLECTIONS_GLSL

// The runtime's uniform buffer is an array of 64 of these, in std140.
struct bake_ReflectionProbe {
    highp vec4 centre;     // and what its texels are multiplied by
    highp vec4 wallsLow;   // and the cosine of its yaw
    highp vec4 wallsHigh;  // and the sine
    highp vec4 reachLow;   // and 1 / fade
    highp vec4 reachHigh;
    highp vec4 map;  // the corner and the size of its map in the texture
    // Irradiance / pi toward +X, +Y and +Z, and the other ways. The fourth row adds the lamps, as a luminance.
    highp mat3x4 forward;
    highp mat3x4 backward;
};

// Some drivers lose the precision of a uniform struct's members. So declare the buffer as an array of
// 64 * BAKE_PROBE_ROWS highp vec4, which has the same bytes, and take a probe out of it with this.
#define BAKE_PROBE_ROWS 12
#define BAKE_PROBE_COLUMNS(rows, first) mat3x4(rows[first], rows[first + 1], rows[first + 2])
#define BAKE_PROBE_FROM(rows, first) bake_ReflectionProbe(rows[first], rows[first + 1], rows[first + 2], rows[first + 3], rows[first + 4], rows[first + 5], BAKE_PROBE_COLUMNS(rows, first + 6), BAKE_PROBE_COLUMNS(rows, first + 9))
#define BAKE_PROBE_IN_ROWS(rows, index) BAKE_PROBE_FROM(rows, BAKE_PROBE_ROWS * (index))

// The two probes that count the most at a pixel. Begin with bake_noProbes().
struct bake_ProbeChoice {
    mediump ivec2 indices;
    mediump vec3 weights;  // theirs, and the next greatest
    mediump float rest;    // the share that no probe has taken, which is the sky's
};

highp vec3 bake_toProbeAxes(bake_ReflectionProbe probe, highp vec3 direction) {
    highp vec2 yaw = vec2(probe.wallsLow.w, probe.wallsHigh.w);
    return vec3(dot(yaw, direction.xz), direction.y, yaw.x * direction.z - yaw.y * direction.x);
}

// 1 within the probe's reach, falling to 0 around it. A surface on the edge that faces outward is the other side of a
// wall, however thin, and gets 0. Pass the geometric normal; or zero for a thing that moves, which is no wall.
mediump float bake_probePresence(bake_ReflectionProbe probe, highp vec3 position, mediump vec3 normal) {
    highp vec3 own = bake_toProbeAxes(probe, position - probe.centre.xyz);
    highp vec3 below = probe.reachLow.xyz - own;
    highp vec3 above = own - probe.reachHigh.xyz;
    mediump vec3 outside = clamp(max(below, above) * probe.reachLow.w, -1.0, 1.0);  // in fades
    mediump vec3 outward = max(bake_toProbeAxes(probe, normal) * sign(above - below), 0.0);
    // A wall may lie a tenth of a fade inside the box that was fitted to it.
    outside += 1.1 * outward * clamp(2.0 + 10.0 * outside, 0.0, 1.0);
    return 1.0 - smoothstep(0.0, 1.0, length(max(outside, 0.0)));
}

bake_ProbeChoice bake_noProbes() {
    return bake_ProbeChoice(ivec2(0), vec3(0.0), 1.0);
}

// Call it for each probe that may reach the draw, in their order. Each takes its share of what the earlier ones left.
void bake_considerProbe(inout bake_ProbeChoice choice, mediump int index, mediump float presence) {
    mediump float weight = presence * choice.rest;
    choice.rest -= weight;
    if (weight > choice.weights.x) {
        choice.indices = ivec2(index, choice.indices.x);
        choice.weights = vec3(weight, choice.weights.xy);
    } else if (weight > choice.weights.y) {
        choice.indices.y = index;
        choice.weights.yz = vec2(weight, choice.weights.y);
    } else {
        choice.weights.z = max(choice.weights.z, weight);
    }
}

// The shares of the two probes, which add up to 1 with choice.rest. Both give up the weight of the third, so the
// second has none left when the third takes its place, and nothing jumps.
mediump vec2 bake_probeShares(bake_ProbeChoice choice) {
    mediump vec2 lead = choice.weights.xy - choice.weights.z;
    mediump float second = lead.y / max(lead.x + lead.y, 1e-4);  // a normal half float
    return vec2(1.0 - second, second) * (1.0 - choice.rest);
}

// How many lengths of `direction` a ray goes before it meets the probe's walls.
highp float bake_stepsToWall(bake_ReflectionProbe probe, highp vec3 position, mediump vec3 direction) {
    highp vec3 own = bake_toProbeAxes(probe, position - probe.centre.xyz);
    highp vec3 ray = bake_toProbeAxes(probe, direction);
    highp vec3 room = mix(own - probe.wallsLow.xyz, probe.wallsHigh.xyz - own, greaterThan(ray, vec3(0.0)));
    highp vec3 steps = max(room, 0.0) / max(abs(ray), 1e-9);
    return min(steps.x, min(steps.y, steps.z));
}

// From the probe's centre to where a ray meets its walls. A rough lobe meets them over so wide a patch that the point
// means little, so the result turns back to `direction`. Neither is of unit length.
mediump vec3 bake_boxProjected(bake_ReflectionProbe probe, highp vec3 position, mediump vec3 direction,
                               mediump float roughness) {
    highp vec3 target = position - probe.centre.xyz + direction * bake_stepsToWall(probe, position, direction);
    mediump float alpha = roughness * roughness;
    return mix(target / max(length(target), 1e-9), direction, alpha * alpha);
}

// The roughness to fetch with. A lobe that meets a wall close by covers less of it than the same lobe from the probe
// does, so a floor shows the foot of a wall sharply, and not the window above it.
mediump float bake_projectedRoughness(bake_ReflectionProbe probe, highp vec3 position, mediump vec3 direction,
                                      mediump float roughness) {
    highp vec3 way = direction * bake_stepsToWall(probe, position, direction);
    mediump float nearness = min(length(way) / max(length(position - probe.centre.xyz + way), 1e-9), 1.0);
    return roughness * sqrt(mix(nearness, 1.0, roughness * roughness));
}

mediump float bake_mipReflection(mediump float roughness) {
    return roughness * (6.0 - 2.0 * roughness);
}

// One fetch. The result is in nits; multiply it by the exposure before it reaches a mediump value.
highp vec3 bake_fetchReflection(mediump sampler2D probes, bake_ReflectionProbe probe, mediump vec3 direction,
                                mediump float roughness) {
    mediump vec3 size = abs(direction);
    mediump vec2 place = direction.xy / max(size.x + size.y + size.z, 1e-4);
    if (direction.z < 0.0) place = (1.0 - abs(place.yx)) * (2.0 * step(0.0, place) - 1.0);
    highp vec2 uv = probe.map.xy + probe.map.zw * (0.5 * place + 0.5);
    return textureLod(probes, uv, bake_mipReflection(roughness)).rgb * probe.centre.w;
}

// Irradiance / pi at the probe: of its picture in rgb, and in a the luminance of that with the lamps.
highp vec4 bake_lightAtProbe(bake_ReflectionProbe probe, mediump vec3 normal) {
    mediump vec3 forward = max(normal, 0.0);
    mediump vec3 backward = min(normal, 0.0);
    return probe.forward * (forward * forward) + probe.backward * (backward * backward);
}

// Multiplies a probe's reflection where the light is not what it is at the probe. `diffuseLight` is the baked
// irradiance / pi at the pixel, in nits.
//
// Less light than the probe's picture gives means that a part of that picture is hidden from here. More may only be a
// lamp's direct light, which the picture lacks, so the gain passes 1 only beyond what the probe gets with the lamps.
// A rough lobe sees what the diffuse light does, but a smooth one only a small part of it, and is left alone until the
// two differ twofold. The gain is capped, and has no colour: a patch of sun does not make a mirror brighter, nor turn
// wood blue.
mediump float bake_reflectionGain(bake_ReflectionProbe probe, highp vec3 diffuseLight, mediump vec3 normal,
                                  mediump float roughness) {
    const highp vec3 luminance = vec3(0.2126, 0.7152, 0.0722);
    highp vec4 atProbe = bake_lightAtProbe(probe, normal);
    highp float here = dot(diffuseLight, luminance);
    mediump float slack = 2.0 - roughness * roughness;
    highp float dimming = min(slack * here / max(dot(atProbe.rgb, luminance), 1e-20), 1.0);
    return dimming * clamp(here / max(slack * atProbe.a, 1e-20), 1.0, 1.0 + roughness * roughness);
}

// Add this to a probe's reflection, after its `gain`. `unhighlighted` is the baked irradiance / pi that no highlight
// draws, and is in nits, as the result is.
//
// What that has beyond the probe's picture is the direct light of lamps and the sun, from no known direction. The
// roughest lobe meets it from any view, and a smooth one from hardly any.
highp vec3 bake_reflectedLamps(bake_ReflectionProbe probe, highp vec3 unhighlighted, mediump vec3 normal,
                               mediump float gain, mediump float roughness) {
    return max(unhighlighted - gain * bake_lightAtProbe(probe, normal).rgb, 0.0) * (roughness * roughness);
}

#endif
