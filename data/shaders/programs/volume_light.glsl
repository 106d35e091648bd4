// The light volume's part of baked_light.glsl. It follows material.glsl.
#include "../light_volume.glsl"

in mediump vec3 v_volumePlace;

uniform mediump sampler3D u_lightVolume;
uniform highp float u_lightVolumeScale;  // times the exposure

void readLightVolume(out highp vec3 ambient, out highp vec3 key, out mediump vec3 toKey) {
    bake_VolumeLight light = bake_volumeLight(u_lightVolume, v_volumePlace, normal);
    ambient = light.ambient * u_lightVolumeScale;
    key = light.key * u_lightVolumeScale;
    toKey = light.toKey;
}
