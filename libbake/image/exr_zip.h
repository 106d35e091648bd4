// The blocks of an EXR with ZIP compression. OpenEXR 3.1 inflates them with zlib and a slow predictor, which is half
// of the time of prefiltering a large sky.
#pragma once

#include "bake/format/bytes.h"
#include "bake/format/vector.h"

namespace bake {

/// How each line of a block is laid out: its channels one after another, in 16-bit words.
struct ExrLine {
    struct Channel {
        size_t firstWord = 0;
        bool half = false;
    };

    size_t width = 0, words = 0;
    std::array<Channel, 3> rgb;
};

/// Fills `pixels`, which are whole lines. False if the block is damaged.
bool inflateExrBlock(ByteSpan block, const ExrLine& line, std::span<Vec3> pixels);

}  // namespace bake
