// The prefiltered cubemaps. Options: ENV_RGBM, SHEEN_RGBM, and ENV_MIP and SHEEN_MIP, which name a mapping's function.
// ENV_OCTAVES and SHEEN_OCTAVES are for those of a device export whose `octaves` is not 0.
#include "../ibl.glsl"
#include "../texel.glsl"

#ifndef ENV_MIP
#define ENV_MIP bake_mipUnrealBlended
#endif
#ifndef SHEEN_MIP
#define SHEEN_MIP bake_mipUnreal
#endif

uniform mediump samplerCube u_env, u_sheenEnv;
uniform highp vec2 u_envInfo, u_sheenInfo;  // the scale, and the last mip
uniform highp float u_envOctaves, u_sheenOctaves;

highp vec3 environmentAt(mediump vec3 direction, mediump float mip) {
#ifdef ENV_RGBM
    return bake_decodeRgbm(textureLod(u_env, direction, mip), u_envInfo.x);
#elif defined(ENV_OCTAVES)
    return bake_decodeOctaves(textureLod(u_env, direction, mip), u_envInfo.x, u_envOctaves);
#else
    return bake_decodeLinear(textureLod(u_env, direction, mip), u_envInfo.x);
#endif
}

highp vec3 sheenEnvironmentAt(mediump vec3 direction, mediump float sheenRoughness) {
    mediump vec4 texel = textureLod(u_sheenEnv, direction, SHEEN_MIP(sheenRoughness, u_sheenInfo.y));
#ifdef SHEEN_RGBM
    return bake_decodeRgbm(texel, u_sheenInfo.x);
#elif defined(SHEEN_OCTAVES)
    return bake_decodeOctaves(texel, u_sheenInfo.x, u_sheenOctaves);
#else
    return bake_decodeLinear(texel, u_sheenInfo.x);
#endif
}
