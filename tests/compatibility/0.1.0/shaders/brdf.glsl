#version 300 es
#include "brdf.glsl"

out highp vec4 color;

uniform mediump float ggx_roughness;
uniform mediump float ggx_nDotV;
uniform mediump float ggx_nDotL;
uniform mediump float ggx_nDotH;
uniform mediump vec3 ggx_nCrossH;
mediump float call_ggx() {
    return bake_ggx(ggx_roughness, ggx_nDotV, ggx_nDotL, ggx_nDotH, ggx_nCrossH);
}

uniform mediump vec3 fresnel_f0;
uniform mediump float fresnel_vDotH;
mediump vec3 call_fresnel() {
    return bake_fresnel(fresnel_f0, fresnel_vDotH);
}

uniform mediump float charlie_roughness;
uniform mediump float charlie_nDotV;
uniform mediump float charlie_nDotL;
uniform mediump float charlie_nDotH;
mediump float call_charlie() {
    return bake_charlie(charlie_roughness, charlie_nDotV, charlie_nDotL, charlie_nDotH);
}

void main() {
    color = vec4(0.0);
    color += vec4(call_ggx());
    color += vec4(call_fresnel(), 0.0);
    color += vec4(call_charlie());
}
