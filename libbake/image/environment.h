// The light that arrives from far away, in whichever shape its file had.
#pragma once

#include <span>
#include <string>

#include "bake/image/cube_map.h"

namespace bake {

/// Sums of values under this cannot overflow a float.
constexpr float kBrightestPixel = 1e24f;

/// One of the two pictures is empty. Values are finite and not negative.
struct Environment {
    Image equirect;
    CubeMap cube;
    double turns = 0;  ///< Still to be applied: revolutions about +Y, counter-clockwise as seen from above.
};

/// `size` is even.
CubeMap toCube(const Environment& environment, int size);
Image toEquirect(const Environment& environment);

/// Makes negative and NaN values 0, and gives a patch of infinite ones the brightest finite value around it. Returns
/// how many pixels it changed.
size_t repairPixels(std::span<Vec3> pixels, int width);
std::string repairedPixelsMessage(size_t count);

}  // namespace bake
