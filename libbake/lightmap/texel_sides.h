// Where a wall passes through a texel, one value cannot serve both of its sides, so the texel takes one of them.
#pragma once

#include "bake/atlas/texels.h"
#include "bake/transport/gather.h"

namespace bake {

struct TexelSide {
    std::array<Foothold, kMostTexelPoints> footholds;  ///< One for each of the texel's points.
    size_t first = 0;                                  ///< The point that stands for the texel.
    uint32_t parted = 0;                               ///< A bit for each point that is out of sight of that one.

    const Foothold& foothold() const { return footholds[first]; }
};

/// Each texel takes the side of its centre, unless that is buried and the other is not.
std::vector<TexelSide> chooseSides(std::span<const TexelPoints> texels, const Obstacles& obstacles, Gatherer& gatherer);

}  // namespace bake
