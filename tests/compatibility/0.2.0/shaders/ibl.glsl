#version 300 es
#include "ibl.glsl"

out highp vec4 color;

uniform mediump float mipUnrealBlended_roughness;
uniform mediump float mipUnrealBlended_lastMip;
mediump float call_mipUnrealBlended() {
    return bake_mipUnrealBlended(mipUnrealBlended_roughness, mipUnrealBlended_lastMip);
}

void main() {
    color = vec4(0.0);
    color += vec4(call_mipUnrealBlended());
}
