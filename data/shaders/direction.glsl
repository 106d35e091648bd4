// Where a lightmap's light comes from, so that normal maps show under it and rough surfaces get a highlight.
//
// A texel has two moments of its luminance: F, the integral of L, and m, that of L times its direction. They are read
// as an even part t, from the whole hemisphere around the vertex normal n0, and one light h:
//
//     F = 2 t + |h|,    m = t n0 + h,    E(n) = t (1 + n.n0) / 2 + max(h.n, 0).
//
// That is exact at n0, for one lamp, and for an even sky.
#ifndef BAKE_DIRECTION_GLSL
#define BAKE_DIRECTION_GLSL

// m / F, from a texel of the runtime's direction texture. Zero where there is no light.
mediump vec3 bake_lean(highp vec4 texel) {
    return texel.w > 0.0 ? 2.0 * texel.xyz / texel.w - 1.0 : vec3(0.0);
}

// The same from a texel of direction.ktx2, for a lightmap with no dynamic lights.
mediump vec3 bake_staticLean(mediump vec4 texel) {
    return (255.0 * texel.xyz - 128.0) / 127.0;
}

// What a stored texel or slot adds to the runtime's texture, given its light. No channel is negative.
highp vec4 bake_directionMoments(mediump vec4 stored, highp vec3 light) {
    // F is at most 16 times the light, so this share of it fits wherever the light does.
    highp float total = dot(light, vec3(0.2126, 0.7152, 0.0722)) / (16.0 * max(stored.w, 0.0625));
    return vec4(0.5 + 0.5 * bake_staticLean(stored), 1.0) * total;
}

// Returns h in xyz and t in w, both over the lightmap's own value.
mediump vec4 bake_splitLight(mediump vec3 lean, mediump vec3 vertexNormal) {
    mediump float along = dot(lean, vertexNormal);
    // Below this, the lean is that of no light, or of the other side of a sheet.
    if (along < 0.04) return vec4(0.0, 0.0, 0.0, 1.0);
    mediump vec3 aside = lean - along * vertexNormal;
    // The root of b^2 - 3 (1 - |m|^2), with b = 2 - along, as a sum of squares: the difference would cancel in a half float.
    mediump float root = length(vec4(1.0 - 2.0 * along, 1.7320508 * aside));
    mediump float even = clamp((2.0 - along - root) / 3.0, 0.0, along);
    return vec4(lean - even * vertexNormal, even) / along;
}

// Multiplies the lightmap. It is 1 where `normal` is the vertex normal.
mediump float bake_directionalFactor(mediump vec4 split, mediump vec3 vertexNormal, mediump vec3 normal) {
    return split.w * (0.5 + 0.5 * dot(normal, vertexNormal)) + max(dot(split.xyz, normal), 0.0);
}

// The light h stands for several, and for bounce. The less the lean agrees with itself, the wider they lie.
mediump float bake_highlightRoughness(mediump float roughness, mediump vec3 lean) {
    mediump float alpha = roughness * roughness;
    // A compressed direction can be 4 degrees off. A narrower highlight would jump from pixel to pixel with that error.
    const mediump float leastAlpha = 0.07;
    return sqrt(clamp(length(vec2(alpha, 0.5 * (1.0 - min(length(lean), 1.0)))), leastAlpha, 1.0));
}

// How much of the highlight to draw. A polished surface would show that h is no real lamp, unless it is nearly all of
// the light. And where h is the lesser part, it is only the brighter side of a room, which the reflection shows already.
mediump float bake_highlightShare(mediump float roughness, mediump vec4 split) {
    mediump float share = 1.0 - split.w;
    return max(smoothstep(0.1, 0.4, roughness), smoothstep(0.75, 0.95, share)) * smoothstep(0.25, 0.75, share);
}

#endif
