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

// A plane lists its cells in Z order, which keeps each square of 2 x 2 together, and stores a word only where it
// differs from the one before. It starts with the count of those words, and a mask that has a bit for each such cell.
constexpr size_t kBitsInWord = 16;
constexpr size_t kHeaderWords = 1 + kTileTexels / kBitsInWord;

constexpr std::array<uint8_t, kTileTexels> kCellsInOrder = [] {
    std::array<uint8_t, kTileTexels> cells{};
    for (size_t place = 0; place < kTileTexels; ++place) {
        size_t cell = 0;
        for (size_t bit = 0; size_t{1} << bit < kTileSize; ++bit) {
            const size_t right = place >> 2 * bit & 1;
            const size_t down = place >> (2 * bit + 1) & 1;
            cell += (right + down * kTileSize) << bit;
        }
        cells[place] = uint8_t(cell);
    }
    return cells;
}();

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
    const float inverse = 1 / peak;
    std::array<uint16_t, kTileTexels> byCell;
    for (size_t cell = 0; cell < kTileTexels; ++cell) byCell[cell] = wordOf(values[cell] * inverse);

    std::array<uint16_t, kHeaderWords + kTileTexels> packed{};
    size_t end = kHeaderWords;
    uint16_t last = 0;
    for (size_t first = 0; first < kTileTexels; first += kBitsInWord) {
        uint32_t mask = 0;
        for (size_t bit = 0; bit < kBitsInWord; ++bit) {
            const uint16_t word = byCell[kCellsInOrder[first + bit]];
            const auto differs = uint32_t(word != last);
            packed[end] = word;
            end += differs;
            mask |= differs << bit;
            last = word;
        }
        packed[1 + first / kBitsInWord] = uint16_t(mask);
    }
    packed[0] = uint16_t(end - kHeaderWords);
    words.insert(words.end(), packed.begin(), packed.begin() + ptrdiff_t(end));
}

void PackedPlanes::pushAfter(ConstPlane last, ConstPlane values) {
    // Far under the rounding of a word.
    constexpr float kAlike = 0x1p-14f;
    assert(!peaks.empty());
    if (peaks.back() == 0) return push(values);
    const auto first = size_t(std::ranges::find_if(last, [](float value) { return value != 0; }) - last.begin());
    const float factor = values[first] / last[first];
    const float peak = factor * std::abs(peaks.back());
    int unlike = 0;
    for (size_t cell = 0; cell < kTileTexels; ++cell)
        unlike |= int(!(std::abs(values[cell] - factor * last[cell]) <= kAlike * std::abs(values[cell])));
    if (unlike != 0 || !(peak >= kLeastPeak && peak <= kLargestPeak)) return push(values);
    peaks.push_back(-peak);
}

bool PackedPlanes::isSound() const {
    size_t start = 0;
    for (const float peak : peaks) {
        if (peak < 0 && start == 0) return false;
        if (peak <= 0) continue;
        if (start + kHeaderWords > words.size()) return false;
        int changes = 0;
        for (size_t i = 1; i < kHeaderWords; ++i) changes += std::popcount(words[start + i]);
        if (changes != words[start]) return false;
        start += kHeaderWords + words[start];
    }
    return start == words.size();
}

void PackedPlanes::addTo(size_t plane, float factor, Plane sum) const {
    if (isZero(plane)) return;
    const uint16_t* packed = words.data();
    const auto stored =
        std::ranges::count_if(std::span(peaks).first(plane + 1), [](float peak) { return !(peak <= 0); });
    for (ptrdiff_t earlier = 1; earlier < stored; ++earlier) packed += kHeaderWords + packed[0];
    // The first is for the cells before any change.
    std::array<float, 1 + kTileTexels> values;
    values[0] = 0;
    const float scale = factor * std::abs(peaks[plane]);
    for (size_t i = 0; i < packed[0]; ++i) values[1 + i] = shareOf(packed[kHeaderWords + i]) * scale;
    size_t changes = 0;
    for (size_t first = 0; first < kTileTexels; first += kBitsInWord) {
        const uint32_t mask = packed[1 + first / kBitsInWord];
        for (size_t bit = 0; bit < kBitsInWord; ++bit) {
            changes += mask >> bit & 1;
            sum[kCellsInOrder[first + bit]] += values[changes];
        }
    }
}

}  // namespace bake
