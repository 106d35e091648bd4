// Keeps the energy of a sun that is brighter than a format holds, where no factor can be stored beside it.
#pragma once

#include "bake/image/cube_map.h"

namespace bake {

/// The least power of two, from 1, that `limit` must be multiplied by for spillExcess() to need only a small spot.
float scaleToSpill(const CubeMap& cube, float limit);

/// Lowers each channel to `limit`, and gives what it took to the nearest texels that have room.
void spillExcess(CubeMap& cube, float limit);

}  // namespace bake
