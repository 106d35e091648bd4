// Mixed lights: the shader draws their direct light, and takes the level's shadows from shadowmask.ktx2.
#ifndef BAKE_SHADOWMASK_GLSL
#define BAKE_SHADOWMASK_GLSL

// How much of a light arrives. `channel` is 1 in the light's channel and 0 in the others. `live` is from a shadow map
// of the things that move, or 1. Where both shadows fall, the darker counts, so that none is doubled.
mediump float bake_mixedShadow(mediump vec4 mask, mediump vec4 channel, mediump float live) {
    return min(dot(mask, channel), live);
}

// Multiplies a light that has a box, since it shares its channel. The lightmap holds the rest of its direct light.
mediump float bake_mixedShare(highp vec3 position, highp vec3 boxMin, highp vec3 boxMax) {
    highp vec3 inside = min(position - boxMin, boxMax - position) / (0.1 * (boxMax - boxMin));
    return clamp(min(inside.x, min(inside.y, inside.z)), 0.0, 1.0);
}

#endif
