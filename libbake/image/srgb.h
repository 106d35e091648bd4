#pragma once

#include <array>
#include <cstdint>

namespace bake {

float linearFromSrgb(float encoded);

/// linearFromSrgb of each byte.
const std::array<float, 256>& srgbTable();

/// Clamps to [0, 1], encodes and rounds.
uint8_t srgbByte(float linear);

}  // namespace bake
