#include "bake/format/pixel.h"

#include <bit>

namespace bake {
namespace {

/// A float's exponent is biased by 127 and a small float's by 15. This is the difference, in a float's exponent bits.
constexpr uint32_t kBiasDifference = (127u - 15u) << 23;
/// 511 / 512 times 2^16.
constexpr float kLargestRgb9e5 = 65408;

float powerOfTwo(int exponent) { return std::bit_cast<float>(uint32_t(exponent + 127) << 23); }

/// A float with no sign, five bits of exponent and `mantissa` bits of fraction. Ties go to even.
uint32_t encodeSmallFloat(float value, int mantissa) {
    if (!(value > 0)) return 0;
    if (value < 0x1p-14f) return uint32_t(std::lrint(value * powerOfTwo(14 + mantissa)));
    const int dropped = 23 - mantissa;
    const uint32_t bits = std::bit_cast<uint32_t>(value) - kBiasDifference;
    const uint32_t rounded = (bits + (1u << (dropped - 1)) - 1 + (bits >> dropped & 1)) >> dropped;
    return std::min(rounded, (31u << mantissa) - 1);
}

float decodeSmallFloat(uint32_t bits, int mantissa) {
    const uint32_t exponent = bits >> mantissa;
    const uint32_t digits = bits & ((1u << mantissa) - 1);
    if (exponent == 31) return digits == 0 ? INFINITY : NAN;
    if (exponent == 0) return float(digits) * powerOfTwo(-14 - mantissa);
    return std::bit_cast<float>((bits << (23 - mantissa)) + kBiasDifference);
}

}  // namespace

uint16_t encodeHalf(float value) { return uint16_t((value < 0 ? 0x8000 : 0) | encodeSmallFloat(std::abs(value), 10)); }

// This has no branch and no call, so the compiler does it in vectors.
void encodeHalves(std::span<const float> values, uint16_t* halves) {
    constexpr float kLargestHalf = 65504, kLeastNormalHalf = 0x1p-14f;
    // A float of this size steps as the halves under kLeastNormalHalf do, so adding it rounds to them.
    constexpr float kRounder = 0.5f;
    constexpr int kDropped = 13;
    for (size_t i = 0; i < values.size(); ++i) {
        const float size = std::abs(values[i]) > 0 ? std::min(std::abs(values[i]), kLargestHalf) : 0;
        const uint32_t small = std::bit_cast<uint32_t>(size + kRounder) - std::bit_cast<uint32_t>(kRounder);
        const uint32_t bits = std::bit_cast<uint32_t>(size) - kBiasDifference;
        const uint32_t normal = (bits + (1u << (kDropped - 1)) - 1 + (bits >> kDropped & 1)) >> kDropped;
        halves[i] = uint16_t((values[i] < 0 ? 0x8000 : 0) | (size < kLeastNormalHalf ? small : normal));
    }
}

float decodeHalf(uint16_t bits) { return decodeSmallFloat(bits & 0x7fff, 10) * (bits & 0x8000 ? -1.0f : 1.0f); }

// Three mantissas of 9 bits share an exponent of 5. A channel is its mantissa times 2^(exponent - 24), where 24 is the
// bias of 15 plus the mantissa's 9 bits. The exponent is the least that holds the brightest channel once it is rounded.
uint32_t encodeRgb9e5(Vec3 color) {
    for (int channel = 0; channel < 3; ++channel)
        color[channel] = kLargestRgb9e5 * saturate(color[channel] / kLargestRgb9e5);
    const float peak = maxComponent(color);
    int exponent = std::max(int(std::bit_cast<uint32_t>(peak) >> 23) - 127, -16) + 16;
    if (std::lrint(peak * powerOfTwo(24 - exponent)) == 512) ++exponent;
    const Vec3 digits = color * powerOfTwo(24 - exponent);
    const auto mantissas = uint32_t(std::lrint(digits.x) | std::lrint(digits.y) << 9 | std::lrint(digits.z) << 18);
    return mantissas | uint32_t(exponent) << 27;
}

Vec3 decodeRgb9e5(uint32_t bits) {
    return Vec3{float(bits & 511), float(bits >> 9 & 511), float(bits >> 18 & 511)} * powerOfTwo(int(bits >> 27) - 24);
}

uint32_t encodeR11g11b10(Vec3 color) {
    return encodeSmallFloat(color.x, 6) | encodeSmallFloat(color.y, 6) << 11 | encodeSmallFloat(color.z, 5) << 22;
}

Vec3 decodeR11g11b10(uint32_t bits) {
    return {decodeSmallFloat(bits & 2047, 6), decodeSmallFloat(bits >> 11 & 2047, 6), decodeSmallFloat(bits >> 22, 5)};
}

std::array<uint8_t, 4> encodeRgbm(Vec3 color) {
    const Vec3 root{std::sqrt(saturate(color.x)), std::sqrt(saturate(color.y)), std::sqrt(saturate(color.z))};
    const float m = std::ceil(maxComponent(root) * 255);
    if (m == 0) return {};
    const Vec3 rgb = root * (255 / m);
    return {encodeUnorm8(rgb.x), encodeUnorm8(rgb.y), encodeUnorm8(rgb.z), uint8_t(m)};
}

}  // namespace bake
