#version 310 es
// One invocation for each texel of a batch. It sums the batch and its additive ones, and writes once.
#include "../receivers.glsl"
#include "static_light.glsl"

layout(local_size_x = 64) in;

layout(std430, binding = 0) readonly buffer Records { highp uvec4 records[]; };
// A batch's first record, and its three entries of `colors`. Each base batch is followed by its additive ones.
layout(std430, binding = 1) readonly buffer Batches { highp uvec4 batches[]; };
layout(std430, binding = 2) readonly buffer Colors { highp vec4 colors[]; };
layout(rgba16f, binding = 0) writeonly uniform mediump image2D u_lightmap;

uniform highp uvec4 u_work;  // the first batch, the number of batches, the first texel, the number of texels

void main() {
    highp uint index = u_work.z + gl_GlobalInvocationID.x;
    if (index >= u_work.w) return;
    highp uint place = records[batches[u_work.x].x + index].x;
    highp ivec2 texel = ivec2(place & 0xffffu, place >> 16);
    highp vec3 light = staticLight(texel);
    for (highp uint i = u_work.x; i < u_work.x + u_work.y; ++i) {
        highp uvec4 batch = batches[i], record = records[batch.x + index];
        light += bake_receiverLight(unpackUnorm4x8(record.y), colors[batch.y].rgb) +
                 bake_receiverLight(unpackUnorm4x8(record.z), colors[batch.z].rgb) +
                 bake_receiverLight(unpackUnorm4x8(record.w), colors[batch.w].rgb);
    }
    imageStore(u_lightmap, texel, vec4(min(light, 6e4), 1.0));
}
