// The number formats of single texels. Encoders round to nearest, and saturate instead of overflowing.
#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "bake/format/vector.h"

namespace bake {

uint16_t encodeHalf(float value);
/// The same bits for each of many values, several times as fast.
void encodeHalves(std::span<const float> values, uint16_t* halves);
float decodeHalf(uint16_t bits);

uint32_t encodeRgb9e5(Vec3 color);
Vec3 decodeRgb9e5(uint32_t bits);

uint32_t encodeR11g11b10(Vec3 color);
Vec3 decodeR11g11b10(uint32_t bits);

/// Colours from 0 to 1, as (rgb * m)².
std::array<uint8_t, 4> encodeRgbm(Vec3 color);

constexpr Vec3 decodeRgbm(const std::array<uint8_t, 4>& rgbm) {
    const Vec3 root = Vec3{float(rgbm[0]), float(rgbm[1]), float(rgbm[2])} * (float(rgbm[3]) / (255.0f * 255.0f));
    return root * root;
}

inline uint8_t encodeUnorm8(float value) { return uint8_t(std::lrint(saturate(value) * 255)); }

}  // namespace bake
