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

#endif
