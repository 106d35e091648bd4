// The fewest samples that stand for a tile.
#pragma once

#include <bitset>

#include "bake/format/tiles.h"

namespace bake {

constexpr size_t kTexelsInTile = size_t{kTileSide} * kTileSide;

/// In reading order.
using TileValues = std::array<Vec4, kTexelsInTile>;
using TileMask = std::bitset<kTexelsInTile>;

/// For the largest error of any channel of a texel.
struct FitTolerance {
    float mean = 0, most = 0;
};

struct PatchSamples {
    int side = 0;
    std::vector<Vec4> samples;  ///< In reading order.
};

/// Gives each texel that does not matter a value that continues those that do, of which there must be one.
void fillTile(TileValues& values, const TileMask& matters);

/// The first of 4, 8 and 16 samples along each side whose bilinear filtering, as PatchPlace::sampleAt() has it, meets
/// the tolerance on the texels that matter.
PatchSamples fitPatch(TileValues values, const TileMask& matters, const FitTolerance& tolerance);

}  // namespace bake
