// Fills the room that a layout has left around its charts, so that wider lookups than bilinear ones find their light.
#pragma once

#include "bake/atlas/pages.h"
#include "bake/lightmap/traced_light.h"

namespace bake {

/// It is the same for every layer, so padded layers still add up.
class Padding {
public:
    /// The texels within `texels` of a traced one, along both axes.
    Padding(TileGrid grid, std::span<const TracedTile> tiles, int texels);

    /// Gives each of them the value of a nearest traced texel. Any thread may call it.
    void fill(Pages& layer) const;

private:
    struct Copy {
        TexelIndex to, from;
    };

    std::vector<Copy> copies_;
};

}  // namespace bake
