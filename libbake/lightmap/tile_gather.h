// Spends a tile's gather rays: in rounds while its light is noisy, and then texel by texel along its edges.
#pragma once

#include "bake/lightmap/texel_accumulator.h"
#include "bake/lightmap/tile_patches.h"

namespace bake {

/// It also sets each texel's back share. Returns how many rays it took.
uint64_t gatherTile(const Transport& transport, std::span<const TexelPoints> given, const LightmapSettings& settings,
                    Gatherer& gatherer, TilePatches& tile, TexelAccumulator& sums);

}  // namespace bake
