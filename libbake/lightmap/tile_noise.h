// Judges what a tile has gathered so far: whether it needs more rays, and where it needs them texel by texel.
#pragma once

#include "bake/lightmap/texel_accumulator.h"
#include "bake/lightmap/tile_patches.h"

namespace bake {

/// Each takes blocks in an order that keeps neighbours together.
struct TileNoise {
    const TexelAccumulator& sums;
    const Transport& transport;
    std::span<const TracedTexel> texels;
    float leeway = 1;  ///< Multiplies the noise that is tolerated.

    bool needsMoreRays(std::span<const TexelBlock> blocks) const;

    /// For each block: whether some layer has an edge there, which is stronger than its noise.
    std::vector<bool> findEdges(std::span<const TexelBlock> blocks) const;
};

}  // namespace bake
