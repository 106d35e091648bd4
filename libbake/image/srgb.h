#pragma once

#include "bake/image/image.h"

namespace bake {

float linearFromSrgb(float encoded);

/// linearFromSrgb of each byte.
const std::array<float, 256>& srgbTable();

/// Clamps to [0, 1], encodes and rounds.
uint8_t srgbByte(float linear);

inline Rgba8 srgbPixel(Vec3 linear) { return {srgbByte(linear.x), srgbByte(linear.y), srgbByte(linear.z), 255}; }

}  // namespace bake
