// The unblurred sky of a bake, for engines that draw it or filter it themselves.
#pragma once

#include "bake/export/master.h"
#include "bake/image/cube_map.h"

namespace bake {

/// One level of a stored cubemap, as radiance.
CubeMap cubeOfLevel(const ScaledTexture& stored, size_t level);

/// The environment's mirror level, without any sun that was extracted. Throws an Error if it has none.
CubeMap sharpSky(const BakedCubemap& environment);

/// As an equirect, with as many pixels around as the cube has.
Image skyPanorama(const BakedCubemap& environment);

}  // namespace bake
