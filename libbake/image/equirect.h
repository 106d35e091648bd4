// Latitude-longitude pictures: u = 0.5 + atan2(z, x) / 2 pi, and the top row is +Y.
#pragma once

#include "bake/image/cube_map.h"

namespace bake {

inline Vec3 equirectDirection(Vec2 uv) {
    const float longitude = (uv.x - 0.5f) * 2 * kPi, ring = std::sin(uv.y * kPi);
    return {ring * std::cos(longitude), std::cos(uv.y * kPi), ring * std::sin(longitude)};
}

/// The index of the pixel that a unit vector meets.
inline size_t equirectPixelAt(Vec3 direction, int width, int height) {
    const float u = 0.5f + std::atan2(direction.z, direction.x) / (2 * kPi);
    const float v = std::acos(std::clamp(direction.y, -1.0f, 1.0f)) / kPi;
    return size_t(std::min(int(v * float(height)), height - 1)) * size_t(width) +
           size_t(std::clamp(int(u * float(width)), 0, width - 1));
}

/// The solid angle of one pixel in each row.
std::vector<float> rowSolidAngles(int width, int height);

/// Each texel is the mean of the pixels under it, weighted by the exact solid angle that they share: a constant stays
/// constant, and a sun of one pixel keeps its energy. The sky is turned by `turns` revolutions, counter-clockwise as
/// seen from +Y. `size` is even.
CubeMap cubeFromEquirect(const Image& equirect, int size, double turns = 0);

/// The other way, with the same weights. `width` is a multiple of 4.
Image equirectFromCube(const CubeMap& cube, int width);

/// Turned as above, keeping its energy.
Image turnedEquirect(const Image& equirect, double turns);

}  // namespace bake
