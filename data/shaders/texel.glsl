// From a texel of a cubemap or a lightmap to light. `scale` is from the JSON beside the texture, times the exposure.
#ifndef BAKE_TEXEL_GLSL
#define BAKE_TEXEL_GLSL

// Every format but rgbm8. The product is highp because a sun can be past 65504.
highp vec3 bake_decodeLinear(mediump vec4 texel, highp float scale) {
    return texel.rgb * scale;
}

highp vec3 bake_decodeRgbm(mediump vec4 texel, highp float scale) {
    highp vec3 root = texel.rgb * texel.a;  // its square is below the smallest half float
    return root * root * scale;
}

// A cubemap of a device export whose `octaves` is not 0. It is filtered as it is stored, and decoded after.
highp vec3 bake_decodeOctaves(mediump vec4 texel, highp float scale, highp float octaves) {
    return max(exp2(texel.rgb * octaves) - 1.0, 0.0) * scale;
}

#endif
