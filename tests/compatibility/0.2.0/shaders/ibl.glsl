#version 300 es
#include "ibl.glsl"

out highp vec4 color;

uniform mediump float mipUnrealBlended_roughness;
uniform mediump float mipUnrealBlended_lastMip;
mediump float call_mipUnrealBlended() {
    return bake_mipUnrealBlended(mipUnrealBlended_roughness, mipUnrealBlended_lastMip);
}

uniform highp vec3 fittedReflection_reflected;
uniform highp vec3 fittedReflection_bakedLight;
uniform highp vec3 fittedReflection_openSky;
uniform highp vec3 fittedReflection_skyMean;
uniform highp vec3 fittedReflection_sunLight;
uniform mediump float fittedReflection_roughness;
highp vec3 call_fittedReflection() {
    return bake_fittedReflection(fittedReflection_reflected, fittedReflection_bakedLight, fittedReflection_openSky, fittedReflection_skyMean, fittedReflection_sunLight, fittedReflection_roughness);
}

void main() {
    color = vec4(0.0);
    color += vec4(call_mipUnrealBlended());
    color += vec4(call_fittedReflection(), 0.0);
}
