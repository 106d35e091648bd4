#version 300 es
#include "specular_occlusion.glsl"

out highp vec4 color;

uniform mediump sampler3D specularOcclusionTable_table;
uniform mediump float specularOcclusionTable_size;
uniform mediump float specularOcclusionTable_roughness;
uniform mediump float specularOcclusionTable_cosBeta;
uniform mediump float specularOcclusionTable_aperture;
mediump float call_specularOcclusionTable() {
    return bake_specularOcclusionTable(
        specularOcclusionTable_table,
        specularOcclusionTable_size,
        specularOcclusionTable_roughness,
        specularOcclusionTable_cosBeta,
        specularOcclusionTable_aperture);
}

uniform mediump float specularOcclusionFit_roughness;
uniform mediump float specularOcclusionFit_cosBeta;
uniform mediump float specularOcclusionFit_aperture;
mediump float call_specularOcclusionFit() {
    return bake_specularOcclusionFit(
        specularOcclusionFit_roughness,
        specularOcclusionFit_cosBeta,
        specularOcclusionFit_aperture);
}

void main() {
    color = vec4(0.0);
    color += vec4(call_specularOcclusionTable());
    color += vec4(call_specularOcclusionFit());
}
