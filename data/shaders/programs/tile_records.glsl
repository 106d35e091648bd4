// The two tables that tiles.vert and tiles.frag both read.
#include "../tiles.glsl"

// How many of a tile's records, with their colours, are fetched for each corner and not for each texel. With these,
// the program has 11 of the 15 varyings that ES 3.0 promises.
#define HANDED_ON 4

uniform highp usampler2D u_records;
uniform highp sampler2D u_colors;

highp uvec4 recordAt(highp uint index) {
    return texelFetch(u_records, bake_tablePlace(index), 0);
}

highp vec3 colorOf(highp uvec4 record) {
    return texelFetch(u_colors, bake_tablePlace(bake_tileLayer(record)), 0).rgb;
}
