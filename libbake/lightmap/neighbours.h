// Which texels lie side by side on one surface with nothing between them. It is the same for every layer.
#pragma once

#include "bake/lightmap/traced_light.h"
#include "bake/trace/obstacles.h"

namespace bake {

/// Each list has an entry for every TexelIndex.
struct Neighbours {
    /// No texel is in use.
    explicit Neighbours(TileGrid of);
    Neighbours(TileGrid of, std::span<const TracedTile> tiles, const Obstacles& obstacles);

    TileGrid grid;
    /// For the texel to the right, and the one below: 0 if it is no neighbour, up to 255 if it faces the same way.
    std::array<std::vector<uint8_t>, 2> likeness;

    enum class Use : uint8_t {
        None,
        Walled,  ///< A wall passes beside it.
        Open
    };
    std::vector<Use> uses;

    /// A buried texel that bilinear lookups from open ground reach, and the open texels that it takes its light from.
    struct Fill {
        TexelIndex texel;
        std::vector<TexelIndex> from;
    };
    std::vector<Fill> fills;
};

}  // namespace bake
