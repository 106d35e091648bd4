// The static lightmap, as the passes that update the lightmap read it. Option: STATIC_RGBM.
#include "../texel.glsl"

uniform highp sampler2D u_static;
uniform highp float u_staticScale;  // over the target's scale

highp vec3 staticLight(highp ivec2 texel) {
#ifdef STATIC_RGBM
    return bake_decodeRgbm(texelFetch(u_static, texel, 0), u_staticScale);
#else
    return bake_decodeLinear(texelFetch(u_static, texel, 0), u_staticScale);
#endif
}
