#include "bake/format/tiles.h"

namespace bake {
namespace {

constexpr int kFromZeroBit = 28;
constexpr int kLowBits = 10, kSpanBits = 6;
constexpr int kLayerShift = 3 * kSpanBits;

int field(uint32_t word, int first, int count) { return int((word >> first) & ((1U << count) - 1)); }

uint32_t wordOf(const PatchPlace& place) {
    const auto doublings = uint32_t(std::countr_zero(uint32_t(place.side / 4)));
    return uint32_t(place.x / 4) | uint32_t(place.y / 4) << 9 | uint32_t(place.sheet) << 18 | doublings << 26;
}

PatchPlace placeOf(uint32_t word) {
    return {4 * field(word, 0, 9), 4 * field(word, 9, 9), field(word, 18, 8), 4 << field(word, 26, 2)};
}

}  // namespace

Vec3 PatchRange::decode(Vec3 sample) const {
    Vec3 light;
    for (int channel = 0; channel < 3; ++channel) {
        const float base = std::exp2(-float(low[size_t(channel)]) / kLowSteps);
        const float rise = std::exp2(sample[channel] * float(span[size_t(channel)]) / kSpanSteps);
        light[channel] = base * (fromZero ? rise - 1 : rise);
    }
    return light;
}

TileRecord TileRecord::of(uint32_t layer, const PatchRange& range, const PatchPlace& light,
                          const PatchPlace& direction) {
    TileRecord record{{wordOf(light), wordOf(direction), 0, layer << kLayerShift}};
    record.words[0] |= uint32_t(range.fromZero) << kFromZeroBit;
    for (size_t channel = 0; channel < 3; ++channel) {
        record.words[2] |= uint32_t(range.low[channel]) << (kLowBits * channel);
        record.words[3] |= uint32_t(range.span[channel]) << (kSpanBits * channel);
    }
    return record;
}

uint32_t TileRecord::layer() const { return words[3] >> kLayerShift; }

PatchRange TileRecord::range() const {
    PatchRange range{.fromZero = field(words[0], kFromZeroBit, 1) != 0};
    for (int channel = 0; channel < 3; ++channel) {
        range.low[size_t(channel)] = field(words[2], kLowBits * channel, kLowBits);
        range.span[size_t(channel)] = field(words[3], kSpanBits * channel, kSpanBits);
    }
    return range;
}

PatchPlace TileRecord::light() const { return placeOf(words[0]); }

PatchPlace TileRecord::direction() const { return placeOf(words[1]); }

}  // namespace bake
