// The static light's moments, as the passes that update the directions read and write them. Option: DIRECTION_8BIT.
#include "../direction.glsl"
#include "static_light.glsl"

uniform mediump sampler2D u_staticDirection;

highp vec4 staticMoments(highp ivec2 texel) {
    return bake_directionMoments(texelFetch(u_staticDirection, texel, 0), staticLight(texel));
}

highp vec4 forTarget(highp vec4 moments) {
#ifdef DIRECTION_8BIT
    return moments / max(moments.w, 1e-30);
#else
    return moments * min(6e4 / max(moments.w, 1e-30), 1.0);  // an infinity would spread through filtering
#endif
}
