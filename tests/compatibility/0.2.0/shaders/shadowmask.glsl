#version 300 es
#include "shadowmask.glsl"

out highp vec4 color;

uniform mediump vec4 mixedShadow_mask;
uniform mediump vec4 mixedShadow_channel;
uniform mediump float mixedShadow_live;
mediump float call_mixedShadow() {
    return bake_mixedShadow(mixedShadow_mask, mixedShadow_channel, mixedShadow_live);
}

uniform highp vec3 mixedShare_position;
uniform highp vec3 mixedShare_boxMin;
uniform highp vec3 mixedShare_boxMax;
mediump float call_mixedShare() {
    return bake_mixedShare(mixedShare_position, mixedShare_boxMin, mixedShare_boxMax);
}

void main() {
    color = vec4(0.0);
    color += vec4(call_mixedShadow());
    color += vec4(call_mixedShare());
}
