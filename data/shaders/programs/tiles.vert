#version 300 es
// One quad for each tile that is to be drawn again. Draw a TRIANGLE_STRIP of 4 vertices, with one instance for each
// tile, into a viewport of the whole target, with no culling. tiles.frag lists the textures.
#include "tile_records.glsl"

// Both attributes have a divisor of 1.
// The tile's column and row, in tiles; its first record, and how many it has. Integers: use VertexAttribIPointer.
layout(location = 0) in highp uvec4 a_tile;
// The image's `max` over the target's scale. Light is then a texel of the target times that scale.
layout(location = 1) in highp float a_gain;

uniform highp vec2 u_size;  // of the target, in texels

out highp vec2 v_inTile;
flat out highp uvec2 v_records;  // the first, and the one after the last
flat out highp float v_gain;
flat out highp uvec4 v_firstRecords[HANDED_ON];
flat out highp vec3 v_firstColors[HANDED_ON];

void main() {
    v_inTile = vec2(gl_VertexID & 1, gl_VertexID >> 1) * float(BAKE_TILE_SIDE);
    v_records = uvec2(a_tile.z, a_tile.z + a_tile.w);
    v_gain = a_gain;
    for (int i = 0; i < HANDED_ON; ++i) {
        highp uvec4 record = uvec4(0u);
        if (uint(i) < a_tile.w) record = recordAt(a_tile.z + uint(i));
        v_firstRecords[i] = record;
        v_firstColors[i] = colorOf(record);
    }
    // A last tile may overhang. It ends at the target's edge, since clipping would move its texels.
    highp vec2 corner = vec2(a_tile.xy) * float(BAKE_TILE_SIDE);
    v_inTile = min(v_inTile, u_size - corner);
    gl_Position = vec4(2.0 * (corner + v_inTile) / u_size - 1.0, 0.0, 1.0);
}
