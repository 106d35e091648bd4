#version 300 es
#include "shadow.glsl"

out highp vec4 color;

uniform highp vec3 shadowPlace_position;
uniform mediump vec3 shadowPlace_normal;
uniform highp mat4 shadowPlace_splits[BAKE_MAX_SPLITS];
uniform highp float shadowPlace_texelSizes[BAKE_MAX_SPLITS];
uniform mediump int shadowPlace_count;
uniform highp float shadowPlace_mapSize;
highp vec4 call_shadowPlace() {
    return bake_shadowPlace(
        shadowPlace_position,
        shadowPlace_normal,
        shadowPlace_splits,
        shadowPlace_texelSizes,
        shadowPlace_count,
        shadowPlace_mapSize);
}

uniform highp sampler2DArrayShadow shadow_map;
uniform highp vec4 shadow_place;
uniform highp float shadow_mapSize;
mediump float call_shadow() {
    return bake_shadow(shadow_map, shadow_place, shadow_mapSize);
}

void main() {
    color = vec4(0.0);
    color += vec4(call_shadowPlace());
    color += vec4(call_shadow());
}
