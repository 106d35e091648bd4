// Dynamic layers as receivers. Another form for the device is another file beside this one.
#pragma once

#include "bake/format/directions.h"
#include "bake/format/receivers.h"
#include "bake/pack/trim.h"

namespace bake {

struct PackedReceivers {
    Receivers receivers;
    Grid<uint16_t> lightCounts;  ///< How many dynamic lights reach each texel.
    Image allOn;                 ///< The lightmap that a device makes of them with every light on.
    std::vector<DirectionRecord> directions;
};

/// For one page. There is a name for each layer.
PackedReceivers packReceivers(const Image& staticLight, std::vector<SparseLayer> layers,
                              std::span<const std::string> names);

/// What trimToShare() would have left of the same lights.
PackedReceivers repackedToShare(const Receivers& receivers, float keep);

/// Black where at most three lights reach a texel; yellow for four, and redder with each further one.
Rgba8Image overflowPicture(const Grid<uint16_t>& lightCounts);

}  // namespace bake
