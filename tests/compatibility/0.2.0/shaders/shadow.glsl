#version 300 es
#include "shadow.glsl"

out highp vec4 color;

uniform highp vec3 placeInSplit_position;
uniform mediump vec3 placeInSplit_normal;
uniform highp mat4 placeInSplit_split;
uniform highp float placeInSplit_texelSize;
uniform mediump int placeInSplit_layer;
uniform highp float placeInSplit_mapSize;
highp vec4 call_placeInSplit() {
    return bake_placeInSplit(
        placeInSplit_position,
        placeInSplit_normal,
        placeInSplit_split,
        placeInSplit_texelSize,
        placeInSplit_layer,
        placeInSplit_mapSize);
}

void main() {
    color = vec4(0.0);
    color += call_placeInSplit();
}
