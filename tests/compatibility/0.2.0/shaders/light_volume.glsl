#version 300 es
#include "light_volume.glsl"

out highp vec4 color;

uniform mediump sampler3D volume;
uniform mediump vec3 place, normal;
mediump vec3 call_volumeLight() {
    bake_VolumeLight light = bake_volumeLight(volume, place, normal);
    return light.ambient + light.average + light.key * dot(normal, light.toKey);
}

void main() {
    color = vec4(0.0);
    color += vec4(call_volumeLight(), 0.0);
}
