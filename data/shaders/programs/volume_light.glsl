// The light volume's part of surface.frag. It follows material.glsl.
#include "../light_volume.glsl"

in mediump vec3 v_volumePlace;

uniform mediump sampler3D u_lightVolume;
uniform highp float u_lightVolumeScale;  // times the exposure

void readLightVolume(out highp vec3 diffuseLight, out highp vec3 average) {
    bake_VolumeLight light = bake_volumeLight(u_lightVolume, v_volumePlace, normal);
    diffuseLight = light.alongNormal * u_lightVolumeScale;
    average = light.average * u_lightVolumeScale;
}
