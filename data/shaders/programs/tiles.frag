#version 300 es
// Sums every layer of a tile in its present colour, and writes each texel once: no blending, and no clear. A tile with
// no records comes out black. Row 0 of the image is row 0 of the target. Option: DIRECTION.
//
//   u_records        RGBA32UI, NEAREST: the image's records, 2,048 in a row (a single row may be shorter)
//   u_colors         RGBA32F, NEAREST, in rows likewise: rgb multiplies that layer. Entry 0, the static light, is 1.
//   u_lightPool      a 2D array, LINEAR, with one level, and not sRGB
//   u_directionPool  the same, with DIRECTION
//   o_light          RGBA16F or R11F_G11F_B10F, with a scale of about max / 3750; or SRGB8_ALPHA8, with one of max
//   o_direction      RGBA8, for bake_lean(), with DIRECTION
precision highp float;
precision highp int;

#include "tile_records.glsl"

uniform highp sampler2DArray u_lightPool;

in vec2 v_inTile;
flat in uvec2 v_records;
flat in float v_gain;
flat in uvec4 v_firstRecords[HANDED_ON];
flat in vec3 v_firstColors[HANDED_ON];

layout(location = 0) out mediump vec4 o_light;

#ifdef DIRECTION
uniform highp sampler2DArray u_directionPool;
layout(location = 1) out mediump vec4 o_direction;
#endif

vec2 texel, lightStep, directionStep;
vec3 sum = vec3(0.0);
vec4 moments = vec4(0.0);

void add(uvec4 record, vec3 color) {
    vec3 stored = textureLod(u_lightPool, bake_patchPlace(record.x, texel, lightStep), 0.0).rgb;
    vec3 light = bake_tileLight(record, stored) * color;
    sum += light;
#ifdef DIRECTION
    vec4 direction = textureLod(u_directionPool, bake_patchPlace(record.y, texel, directionStep), 0.0);
    moments += bake_tileMoments(direction, light);
#endif
}

void main() {
    texel = floor(v_inTile);
    lightStep = 1.0 / vec2(textureSize(u_lightPool, 0).xy);
#ifdef DIRECTION
    directionStep = 1.0 / vec2(textureSize(u_directionPool, 0).xy);
#endif
    for (int i = 0; i < HANDED_ON; ++i) {
        if (v_records.x + uint(i) < v_records.y) add(v_firstRecords[i], v_firstColors[i]);
    }
    // The test stands last because a software renderer runs on to the end of a loop's body after its last test.
    uint index = v_records.x + uint(HANDED_ON);
    if (index < v_records.y) {
        do {
            uvec4 record = recordAt(index);
            add(record, colorOf(record));
            ++index;
        } while (index < v_records.y);
    }
    o_light = vec4(min(sum * v_gain, 6e4), 1.0);  // an infinity would spread through filtering
#ifdef DIRECTION
    o_direction = bake_leanTexel(moments);
#endif
}
