// Keeps the energy of a sun that is brighter than a format holds, where no factor can be stored beside it.
#pragma once

#include "bake/image/cube_map.h"

namespace bake {

/// A share of the sky that is about seven degrees across.
constexpr double kSmallSpot = 1e-3;

/// The least power of two, from 1, that `limit` must be multiplied by for spillExcess() to need no more than that share
/// of the sky, and little work.
float scaleToSpill(const CubeMap& cube, float limit, double largestShare = kSmallSpot);

/// Lowers each channel to `limit`, and gives what it took to the nearest texels that have room.
void spillExcess(CubeMap& cube, float limit);

}  // namespace bake
