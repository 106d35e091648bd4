// From the texels of a tile to the patches that transport lights.
#pragma once

#include "bake/atlas/texels.h"
#include "bake/lightmap/traced_light.h"
#include "bake/transport/transport.h"

namespace bake {

/// Texels of one square of 2 x 2 that lie side by side on one surface, face the same way and have no wall between them.
/// Gathered light hardly differs between them, so they can share its rays.
struct TexelBlock {
    std::array<uint8_t, 4> members{};  ///< Their places in the tile's list.
    uint8_t count = 0;
    Patch patch;  ///< Has the points of them all.

    std::span<const uint8_t> texels() const { return {members.data(), count}; }
};

class TilePatches {
public:
    /// Without `inBlocks`, each texel is a block of its own.
    TilePatches(const Transport& transport, std::span<const TexelPoints> given, bool inBlocks, Gatherer& gatherer);
    TilePatches(const TilePatches&) = delete;
    TilePatches& operator=(const TilePatches&) = delete;

    std::vector<TracedTexel> texels;
    std::vector<Patch> patches;      ///< One for each texel. They know no surfel.
    std::vector<TexelBlock> blocks;  ///< Each texel is in one.

private:
    std::vector<ShadingPoint> points_;  ///< Block by block.
};

}  // namespace bake
