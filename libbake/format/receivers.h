// The contents of receivers.bin and receivers.json. docs/formats.md describes the files.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <vector>

#include "bake/format/vector.h"

namespace bake {

/// One texel's position, and what up to three lights add to it.
struct ReceiverRecord {
    uint16_t x = 0, y = 0;
    std::array<std::array<uint8_t, 4>, 3> rgbm{};
};
static_assert(sizeof(ReceiverRecord) == 16);

/// The colour in one slot of a record, for a light of the given `range`.
constexpr Vec3 decodeReceiverColor(const std::array<uint8_t, 4>& rgbm, float range) {
    const Vec3 root = Vec3{float(rgbm[0]), float(rgbm[1]), float(rgbm[2])} * (float(rgbm[3]) / (255.0f * 255.0f));
    return root * root * range;
}

struct ReceiverLight {
    std::string name;
    float range = 0;
};

/// One draw call: a run of records that share their lights and their place in the 2x2 pattern.
struct ReceiverBatch {
    uint32_t first = 0, count = 0;
    std::vector<uint32_t> lights;  ///< One to three indices into Receivers::lights, one for each slot in use.
    int phase = 0;                 ///< x mod 2 + 2 (y mod 2).
    bool additive = false;
    uint32_t base = 0;  ///< If additive: the earlier batch that lists the same texels in the same order.
};

struct Receivers {
    int size = 0;   ///< The side of the atlas, in texels.
    float max = 0;  ///< The brightest channel of any texel with every light on.
    std::vector<ReceiverLight> lights;
    std::vector<ReceiverBatch> batches;
    std::vector<ReceiverRecord> records;
};

}  // namespace bake
