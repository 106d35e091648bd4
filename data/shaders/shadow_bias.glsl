// Slope bias for the vertex shader of a shadow pass. It replaces the polygon offset, and has nothing to tune.
#ifndef BAKE_SHADOW_BIAS_GLSL
#define BAKE_SHADOW_BIAS_GLSL

// Pushes a vertex away from the light by as much as its plane recedes from one shadow texel to the next.
// The other arguments are the fields of a ShadowSplit.
highp vec3 bake_slopeBiased(highp vec3 position, highp vec3 normal, highp vec4 eye, highp vec3 forward,
                            highp vec3 texelX, highp vec3 texelY) {
    highp vec3 fromEye = position - eye.xyz;
    highp float depth = mix(1.0, max(dot(fromEye, forward), 1e-20), eye.w);
    highp vec3 ray = mix(forward, fromEye / depth, eye.w);
    // The rays through the next texels, met with the plane. The floor limits the push at grazing angles.
    highp vec2 rise = abs(vec2(dot(normal, texelX), dot(normal, texelY)));
    highp vec2 recede = rise / max(abs(dot(normal, ray)) - rise * eye.w, 0.2);
    return position + ray * (1.5 * depth * max(recede.x, recede.y));
}

// Adds what a 16-bit depth buffer could lose to rounding.
highp vec4 bake_roundingBiased(highp vec4 clip) {
    return clip + vec4(0.0, 0.0, clip.w * (3.0 / 65535.0), 0.0);
}

#endif
