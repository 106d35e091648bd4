#version 300 es
#include "ibl.glsl"

out highp vec4 color;

uniform mediump float mipUnrealBlended_roughness;
uniform mediump float mipUnrealBlended_lastMip;
mediump float call_mipUnrealBlended() {
    return bake_mipUnrealBlended(mipUnrealBlended_roughness, mipUnrealBlended_lastMip);
}

uniform highp vec3 reflectionOnLightmap_reflected;
uniform highp vec3 reflectionOnLightmap_openSky;
uniform highp vec3 reflectionOnLightmap_lightmap;
uniform highp vec3 reflectionOnLightmap_skyMean;
uniform highp vec3 reflectionOnLightmap_sunLight;
uniform mediump float reflectionOnLightmap_roughness;
highp vec3 call_reflectionOnLightmap() {
    return bake_reflectionOnLightmap(reflectionOnLightmap_reflected, reflectionOnLightmap_openSky, reflectionOnLightmap_lightmap, reflectionOnLightmap_skyMean, reflectionOnLightmap_sunLight, reflectionOnLightmap_roughness);
}

void main() {
    color = vec4(0.0);
    color += vec4(call_mipUnrealBlended());
    color += vec4(call_reflectionOnLightmap(), 0.0);
}
