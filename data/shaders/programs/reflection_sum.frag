#version 300 es
// Sums the tiles of one reflection probe, in one mip. The viewport is the probe's cell. Option: TILES_RGBM.
#include "../texel.glsl"

uniform highp sampler2D u_source;
uniform highp vec4 u_tiles[16];  // what multiplies a tile, and its number
uniform highp vec2 u_work;       // how many of those there are, and the tiles across the source
uniform highp vec2 u_mip;        // and the side of a tile in it

out mediump vec4 o_color;

void main() {
    highp int side = int(u_mip.y);
    highp int columns = int(u_work.y);
    highp ivec2 inTile = ivec2(gl_FragCoord.xy) % side;
    highp vec3 sum = vec3(0.0);
    for (int slot = 0; slot < int(u_work.x); ++slot) {
        highp int tile = int(u_tiles[slot].w);
        mediump vec4 texel = texelFetch(u_source, ivec2(tile % columns, tile / columns) * side + inTile, int(u_mip.x));
#ifdef TILES_RGBM
        sum += bake_decodeRgbm(texel, 1.0) * u_tiles[slot].rgb;
#else
        sum += bake_decodeLinear(texel, 1.0) * u_tiles[slot].rgb;
#endif
    }
    o_color = vec4(sum, 1.0);
}
