#include "bake/runtime/target_scale.h"

namespace bake {
namespace {

struct Band {
    float texelOfUnit;
    float least, most;  ///< The peaks that it serves, in units.
};

/// tiles.frag clamps at 16 times this texel. At the band's foot, 14 octaves of normal numbers are left under the peak.
constexpr Band kFloatBand{3750, 1.0f / 4096, 16};
/// Eight bits have nothing to spare. Two octaves keep a lamp that wavers around a power of two from moving the scale.
constexpr Band kEightBitBand{1, 1.0f / 4, 1};
/// Dimmer light counts as none, which keeps the scale and the gain normal numbers.
constexpr float kLeastPeak = 1e-15f;

const Band& bandOf(bool eightBit) { return eightBit ? kEightBitBand : kFloatBand; }

}  // namespace

TargetScale::TargetScale(const TiledImage& image, size_t lights, bool eightBit)
    : max_(image.max), eightBit_(eightBit), layerPeaks_(1 + lights) {
    for (const TileRecord& record : image.records) {
        float& peak = layerPeaks_[record.layer()];
        peak = std::max(peak, maxComponent(record.range().decode(Vec3::all(1))));
    }
}

/// With p(i) the peak of layer i and c(i) its colour, a texel is at most p(0) + the sum of c(i) p(i), which is tight
/// when few lights are on. All layers together are at most 1, so with c the greatest colour it is also at most
/// c + (1 - c) p(0) where c < 1, and c otherwise, which is tight when all are dimmed alike.
void TargetScale::measure(std::span<const Vec3> colors) {
    const float staticPeak = std::min(layerPeaks_[0], 1.0f);
    float sum = staticPeak;
    float strongest = 0;
    for (size_t light = 0; light < colors.size(); ++light) {
        if (layerPeaks_[light + 1] == 0) continue;
        sum += maxComponent(colors[light]) * layerPeaks_[light + 1];
        strongest = std::max(strongest, maxComponent(colors[light]));
    }
    peak_ = std::min(sum, strongest + std::max(1 - strongest, 0.0f) * staticPeak);
}

bool TargetScale::clips() const { return peak_ > unit_ * bandOf(eightBit_).most; }

bool TargetScale::bands() const { return peak_ > kLeastPeak && peak_ < unit_ * bandOf(eightBit_).least; }

void TargetScale::fit() {
    if (clips() || bands()) unit_ = std::exp2(std::ceil(std::log2(peak_)));
    // The logarithm of a peak just past a power of two may round down to it.
    if (clips()) unit_ *= 2;
}

float TargetScale::scale() const { return max_ > 0 ? max_ / gain() : 1; }

float TargetScale::gain() const { return max_ > 0 ? bandOf(eightBit_).texelOfUnit / unit_ : 0; }

}  // namespace bake
