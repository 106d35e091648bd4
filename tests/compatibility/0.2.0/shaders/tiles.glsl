#version 300 es
#include "tiles.glsl"

out highp vec4 color;

uniform highp uint tablePlace_index;
highp ivec2 call_tablePlace() {
    return bake_tablePlace(tablePlace_index);
}

uniform highp uvec4 tileLayer_record;
highp uint call_tileLayer() {
    return bake_tileLayer(tileLayer_record);
}

uniform highp uint patchPlace_word;
uniform highp vec2 patchPlace_texel;
uniform highp vec2 patchPlace_inverseSheetSize;
highp vec3 call_patchPlace() {
    return bake_patchPlace(patchPlace_word, patchPlace_texel, patchPlace_inverseSheetSize);
}

uniform highp uvec4 tileLight_record;
uniform highp vec3 tileLight_stored;
highp vec3 call_tileLight() {
    return bake_tileLight(tileLight_record, tileLight_stored);
}

uniform highp vec4 tileMoments_stored;
uniform highp vec3 tileMoments_light;
highp vec4 call_tileMoments() {
    return bake_tileMoments(tileMoments_stored, tileMoments_light);
}

uniform highp vec4 leanTexel_moments;
mediump vec4 call_leanTexel() {
    return bake_leanTexel(leanTexel_moments);
}

void main() {
    color = vec4(0.0);
    color += vec4(call_tablePlace(), 0.0, 0.0);
    color += vec4(call_tileLayer());
    color += vec4(call_patchPlace(), 0.0);
    color += vec4(call_tileLight(), 0.0);
    color += call_tileMoments();
    color += call_leanTexel();
    color += vec4(BAKE_TILE_SIDE);
}
