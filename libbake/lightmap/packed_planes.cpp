#include "bake/lightmap/packed_planes.h"

#include <bit>

namespace bake {
namespace {

// A word is a sign, five bits of exponent and ten of fraction, cut from the float of value / peak. That is under 1, so
// its exponent is at most 126, and the five bits count up to there.
constexpr uint32_t kSignBit = 0x80000000u;
constexpr int kDroppedBits = 13;
constexpr uint32_t kBelowLeast = (126u - 31) << 23;
constexpr uint32_t kLargestWord = 0x7fff;

/// Peaks stay within these, so that neither they nor their inverses overflow.
constexpr float kLeastPeak = 0x1p-90f, kLargestPeak = 0x1p126f;

uint16_t wordOf(float share) {
    const auto bits = std::bit_cast<uint32_t>(share);
    const uint32_t rounded = (bits & ~kSignBit) + (1u << (kDroppedBits - 1));
    const uint32_t size = rounded > kBelowLeast ? std::min((rounded - kBelowLeast) >> kDroppedBits, kLargestWord) : 0;
    return uint16_t((bits & kSignBit) >> 16 | size);
}

float shareOf(uint16_t word) {
    const uint32_t size = word & kLargestWord;
    const uint32_t bits = (uint32_t{word} << 16 & kSignBit) | ((size << kDroppedBits) + kBelowLeast);
    return std::bit_cast<float>(size == 0 ? 0 : bits);
}

}  // namespace

void PackedPlanes::push(ConstPlane values) {
    // Without their signs, floats are in the order of their bits.
    uint32_t largestBits = 0;
    for (const float value : values) largestBits = std::max(largestBits, std::bit_cast<uint32_t>(value) & ~kSignBit);
    const auto largest = std::bit_cast<float>(largestBits);
    if (!(largest >= kLeastPeak)) {
        peaks.push_back(0);
        return;
    }
    // A value that is a power of two stays exact.
    const float peak = largest < kLargestPeak ? std::ldexp(1.0f, std::ilogb(largest) + 1) : kLargestPeak;
    peaks.push_back(peak);
    words.resize(words.size() + kTileTexels);
    uint16_t* packed = &words[words.size() - kTileTexels];
    const float inverse = 1 / peak;
    for (size_t cell = 0; cell < kTileTexels; ++cell) packed[cell] = wordOf(values[cell] * inverse);
}

void PackedPlanes::addTo(size_t plane, float factor, Plane sum) const {
    if (isZero(plane)) return;
    const auto zerosBefore = size_t(std::count(peaks.begin(), peaks.begin() + ptrdiff_t(plane), 0.0f));
    const uint16_t* packed = &words[(plane - zerosBefore) * kTileTexels];
    const float scale = factor * peaks[plane];
    for (size_t cell = 0; cell < kTileTexels; ++cell) sum[cell] += shareOf(packed[cell]) * scale;
}

}  // namespace bake
