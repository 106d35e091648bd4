// The contents of receivers.bin and receivers.json. docs/formats.md describes the files.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <vector>

#include "bake/format/bytes.h"
#include "bake/format/pixel.h"

namespace bake {

/// One texel's position, and what up to three lights add to it.
struct ReceiverRecord {
    uint16_t x = 0, y = 0;
    std::array<std::array<uint8_t, 4>, 3> rgbm{};  ///< A slot's colour is decodeRgbm() times its light's range.
};
static_assert(sizeof(ReceiverRecord) == 16);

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

/// The text of receivers.json. receivers.bin is the records as they lie.
std::string receiversJson(const Receivers& receivers);
/// Throws an Error unless each record lies in the atlas, and each batch has its records.
void requireSoundRecords(const Receivers& receivers);
/// Throws an Error unless every batch, light and texel that the files name exists.
Receivers parseReceivers(std::string_view json, ByteSpan records);

}  // namespace bake
