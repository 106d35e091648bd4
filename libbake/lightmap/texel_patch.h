// From a texel's points on the surface to the patch that transport lights.
#pragma once

#include "bake/atlas/texels.h"
#include "bake/transport/gather.h"

namespace bake {

/// A texel's points, less those that a wall parts from the rest: one value cannot serve both of its sides.
struct TexelPatch {
    std::array<ShadingPoint, kMostTexelPoints> points;
    size_t count = 0;
    size_t first = 0;   ///< The one of the texel's points that the others are in sight of.
    Foothold foothold;  ///< Of that one.
};

/// It takes the side of the texel's centre, unless that is buried and the other is not.
TexelPatch patchOf(const TexelPoints& texel, const Obstacles& obstacles, Gatherer& gatherer);

}  // namespace bake
