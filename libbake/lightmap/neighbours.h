// Which texels lie side by side on one surface with nothing between them. It is the same for every layer.
#pragma once

#include "bake/lightmap/traced_light.h"
#include "bake/trace/obstacles.h"

namespace bake {

struct Neighbours {
    Neighbours(const Scene& scene, const Obstacles& tracer, int size, std::span<const TracedTile> tiles);

    /// For the texel to the right, and the one below: 0 if it is no neighbour, up to 255 if it faces the same way.
    std::array<Grid<uint8_t>, 2> likeness;
    /// 1 where a texel is in use and no wall passes beside it.
    Grid<uint8_t> open;
    Grid<uint8_t> used;

    /// A buried texel that bilinear lookups from open ground reach, and the open texels that it takes its light from.
    struct Fill {
        size_t texel;
        std::vector<size_t> from;
    };
    std::vector<Fill> fills;
};

}  // namespace bake
