#version 300 es
#include "direction.glsl"

out highp vec4 color;

uniform highp vec4 lean_texel;
mediump vec3 call_lean() {
    return bake_lean(lean_texel);
}

uniform mediump vec4 staticLean_texel;
mediump vec3 call_staticLean() {
    return bake_staticLean(staticLean_texel);
}

uniform mediump vec3 splitLight_lean;
uniform mediump vec3 splitLight_vertexNormal;
mediump vec4 call_splitLight() {
    return bake_splitLight(splitLight_lean, splitLight_vertexNormal);
}

uniform mediump vec4 directionalFactor_split;
uniform mediump vec3 directionalFactor_vertexNormal;
uniform mediump vec3 directionalFactor_normal;
mediump float call_directionalFactor() {
    return bake_directionalFactor(directionalFactor_split, directionalFactor_vertexNormal, directionalFactor_normal);
}

uniform mediump float highlightRoughness_roughness;
uniform mediump vec3 highlightRoughness_lean;
mediump float call_highlightRoughness() {
    return bake_highlightRoughness(highlightRoughness_roughness, highlightRoughness_lean);
}

uniform mediump float highlightShare_roughness;
uniform mediump vec4 highlightShare_split;
mediump float call_highlightShare() {
    return bake_highlightShare(highlightShare_roughness, highlightShare_split);
}

void main() {
    color = vec4(0.0);
    color += vec4(call_lean(), 0.0);
    color += vec4(call_staticLean(), 0.0);
    color += call_splitLight();
    color += vec4(call_directionalFactor());
    color += vec4(call_highlightRoughness());
    color += vec4(call_highlightShare());
}
