// The tiles of a device export: what one record adds to one texel. docs/device-format.md describes the bits.
// Fields are taken out of signed words, since those turn into floats in one step on every processor.
#ifndef BAKE_TILES_GLSL
#define BAKE_TILES_GLSL

#define BAKE_TILE_SIDE 16

// Where entry `index` of a table lies in its texture, whose rows hold 2,048: the least MAX_TEXTURE_SIZE of ES 3.0.
highp ivec2 bake_tablePlace(highp uint index) {
    return ivec2(index & 2047u, index >> 11);
}

// 0 is the static light, and i + 1 is dynamic light i.
highp uint bake_tileLayer(highp uvec4 record) {
    return record.w >> 18;
}

// Where to read a pool, with bilinear filtering. `word` is a record's x for the light, or its y for the direction.
// `texel` is the column and the row in the tile, 0 to 15. A patch's outermost samples lie on the outermost texels.
highp vec3 bake_patchPlace(highp uint word, highp vec2 texel, highp vec2 inverseSheetSize) {
    highp int bits = int(word);
    highp vec2 corner = 4.0 * vec2(bits & 511, (bits >> 9) & 511);
    highp float side = float(4 << ((bits >> 26) & 3));
    highp vec2 place = corner + 0.5 + texel * ((side - 1.0) / float(BAKE_TILE_SIDE - 1));
    return vec3(place * inverseSheetSize, float((bits >> 18) & 255));
}

// From a sample of the light's pool to light, as a share of the image's `max`. It spans 64 octaves, so it is highp.
highp vec3 bake_tileLight(highp uvec4 record, highp vec3 stored) {
    highp vec3 low = vec3((ivec3(record.z) >> ivec3(0, 10, 20)) & 1023) / 16.0;
    highp vec3 span = vec3((ivec3(record.w) >> ivec3(0, 6, 12)) & 63) / 4.0;
    highp float fromZero = float((int(record.x) >> 28) & 1);
    return exp2(-low) * max(exp2(stored * span) - fromZero, 0.0);  // an inexact exp2(0) must not give negative light
}

// From a sample of the directions' pool and the record's light to its moments: m in xyz and F in w. They add up.
highp vec4 bake_tileMoments(highp vec4 stored, highp vec3 light) {
    highp float total = dot(light, vec3(0.2126, 0.7152, 0.0722)) / max(stored.w, 1.0 / 255.0);
    return vec4((255.0 * stored.xyz - 128.0) / 127.0, 1.0) * total;
}

// From a sum of moments to an RGBA8 texel for bake_lean(). A weight of 254 gives a lean of zero a byte of its own, and
// a texel with no light has no weight, so filtering leaves it out.
mediump vec4 bake_leanTexel(highp vec4 moments) {
    if (moments.w < 1e-30) return vec4(0.0);
    return vec4(0.5 + 0.5 * clamp(moments.xyz / moments.w, -1.0, 1.0), 1.0) * (254.0 / 255.0);
}

#endif
