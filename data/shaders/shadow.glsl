// Looks up a light's shadow splits, which are the layers of one depth texture.
#ifndef BAKE_SHADOW_GLSL
#define BAKE_SHADOW_GLSL

#define BAKE_MAX_SPLITS 8

// A point's place in split `layer`, as (u, v, layer, depth). The layer is -1 if that split does not hold it: try each
// in turn until one does. `normal` is the geometric one; `split` and `texelSize` are ShadowSplit's clipFromWorld and
// texelSize.
highp vec4 bake_placeInSplit(highp vec3 position, mediump vec3 normal, highp mat4 split, highp float texelSize,
                             mediump int layer, highp float mapSize) {
    highp vec4 clip = split * vec4(position, 1.0);
    // The filter reaches further than the slope bias covers; a step off the surface makes up the rest.
    clip += split * vec4(normal * (1.2 * texelSize * clip.w), 0.0);
    highp vec2 inside = vec2(clip.w - 3.0 * clip.w / mapSize) - abs(clip.xy);
    if (min(inside.x, inside.y) <= 0.0) return vec4(0.0, 0.0, -1.0, 0.0);
    highp vec3 place = 0.5 * clip.xyz / clip.w + 0.5;
    return vec4(place.xy, float(layer), min(place.z, 1.0));
}

// That loop as a function. Metal would copy both arrays for every pixel, so there write the loop in place.
highp vec4 bake_shadowPlace(highp vec3 position, mediump vec3 normal, highp mat4 splits[BAKE_MAX_SPLITS],
                            highp float texelSizes[BAKE_MAX_SPLITS], mediump int count, highp float mapSize) {
    highp vec4 place = vec4(0.0, 0.0, -1.0, 0.0);
    for (int i = 0; i < count && place.z < 0.0; ++i) place = bake_placeInSplit(position, normal, splits[i], texelSizes[i], i, mapSize);
    return place;
}

// 1 in the light and 0 in the shadow. Four bilinear comparisons make a tent of 3x3 texels.
mediump float bake_shadow(highp sampler2DArrayShadow map, highp vec4 place, highp float mapSize) {
    highp vec4 shift = vec4(0.5, -0.5, 0.0, 0.0) / mapSize;
    mediump float lit = texture(map, place + shift.xxzz) + texture(map, place + shift.xyzz) +
                        texture(map, place + shift.yxzz) + texture(map, place + shift.yyzz);
    return place.z < 0.0 ? 1.0 : 0.25 * lit;
}

#endif
