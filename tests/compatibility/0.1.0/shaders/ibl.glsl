#version 300 es
#include "ibl.glsl"

out highp vec4 color;

uniform mediump float mipUnreal_roughness;
uniform mediump float mipUnreal_lastMip;
mediump float call_mipUnreal() {
    return bake_mipUnreal(mipUnreal_roughness, mipUnreal_lastMip);
}

uniform mediump float mipFilament_roughness;
uniform mediump float mipFilament_lastMip;
mediump float call_mipFilament() {
    return bake_mipFilament(mipFilament_roughness, mipFilament_lastMip);
}

uniform mediump float mipUnity_roughness;
uniform mediump float mipUnity_lastMip;
mediump float call_mipUnity() {
    return bake_mipUnity(mipUnity_roughness, mipUnity_lastMip);
}

uniform mediump float mipLinear_roughness;
uniform mediump float mipLinear_lastMip;
mediump float call_mipLinear() {
    return bake_mipLinear(mipLinear_roughness, mipLinear_lastMip);
}

uniform mediump vec3 dominantDirection_normal;
uniform mediump vec3 dominantDirection_mirror;
uniform mediump float dominantDirection_roughness;
mediump vec3 call_dominantDirection() {
    return bake_dominantDirection(dominantDirection_normal, dominantDirection_mirror, dominantDirection_roughness);
}

uniform mediump float antialiasedRoughness_roughness;
uniform highp vec3 antialiasedRoughness_mirrorDx;
uniform highp vec3 antialiasedRoughness_mirrorDy;
mediump float call_antialiasedRoughness() {
    return bake_antialiasedRoughness(
        antialiasedRoughness_roughness,
        antialiasedRoughness_mirrorDx,
        antialiasedRoughness_mirrorDy);
}

uniform mediump sampler2D fetchFgd_table;
uniform mediump float fetchFgd_nDotV;
uniform mediump float fetchFgd_roughness;
mediump vec3 call_fetchFgd() {
    return bake_fetchFgd(fetchFgd_table, fetchFgd_nDotV, fetchFgd_roughness);
}

uniform mediump vec3 multipleScattering_fgd;
uniform mediump vec3 multipleScattering_f0;
mediump vec3 call_multipleScattering() {
    return bake_multipleScattering(multipleScattering_fgd, multipleScattering_f0);
}

uniform mediump vec3 specularAlbedo_fgd;
uniform mediump vec3 specularAlbedo_f0;
mediump vec3 call_specularAlbedo() {
    return bake_specularAlbedo(specularAlbedo_fgd, specularAlbedo_f0);
}

uniform mediump vec3 sheenAlbedo_fgd;
uniform mediump vec3 sheenAlbedo_sheenColor;
mediump vec3 call_sheenAlbedo() {
    return bake_sheenAlbedo(sheenAlbedo_fgd, sheenAlbedo_sheenColor);
}

uniform highp vec3 normalisation_diffuseLight;
uniform highp vec3 normalisation_skyAverage;
highp vec3 call_normalisation() {
    return bake_normalisation(normalisation_diffuseLight, normalisation_skyAverage);
}

void main() {
    color = vec4(0.0);
    color += vec4(call_mipUnreal());
    color += vec4(call_mipFilament());
    color += vec4(call_mipUnity());
    color += vec4(call_mipLinear());
    color += vec4(call_dominantDirection(), 0.0);
    color += vec4(call_antialiasedRoughness());
    color += vec4(call_fetchFgd(), 0.0);
    color += vec4(call_multipleScattering(), 0.0);
    color += vec4(call_specularAlbedo(), 0.0);
    color += vec4(call_sheenAlbedo(), 0.0);
    color += vec4(call_normalisation(), 0.0);
}
