#include "bake/pack/trim.h"

#include <numeric>

#include "bake/core/brightness.h"
#include "bake/format/pixel.h"

namespace bake {
namespace {

/// A luminance's bin is its float without these low bits, which leaves 64 bins to an octave.
constexpr int kDroppedBits = 17;
constexpr uint32_t kBins = 1u << (31 - kDroppedBits);
/// The last bins would hold infinity, or overflow when their threshold is doubled.
constexpr uint32_t kUsableBins = kBins - 256;

float binFloor(uint32_t bin) { return std::bit_cast<float>(bin << kDroppedBits); }

float fade(float luminance, float threshold) {
    return threshold > 0 ? 1 - square(square(saturate(2 - luminance / threshold))) : 1;
}

template <class Visit>
void forEachLuminance(const Pages& layer, const Visit& visit) {
    for (int page = 0; page < layer.grid().pages; ++page) {
        layer.forEachColor(page, [&](TexelIndex, TexelPlace, Vec3 color) {
            if (luminance(color) > 0) visit(luminance(color));
        });
    }
}

/// The highest that keeps the share, by bisection.
float thresholdFor(const Pages& layer, float keep) {
    if (keep >= 1) return 0;
    std::vector<double> energies(kBins);
    forEachLuminance(layer, [&](float value) { energies[std::bit_cast<uint32_t>(value) >> kDroppedBits] += value; });
    const double wanted = keep * std::accumulate(energies.begin(), energies.end(), 0.0);
    uint32_t good = 0, bad = kUsableBins;
    while (bad - good > 1) {
        const uint32_t middle = (good + bad) / 2;
        double kept = 0;
        for (uint32_t bin = middle; bin < kBins; ++bin) {
            if (energies[bin] > 0) kept += energies[bin] * fade(binFloor(bin), binFloor(middle));
        }
        if (kept >= wanted) {
            good = middle;
        } else {
            bad = middle;
        }
    }
    return binFloor(good);
}

template <class Threshold>
SparseLayer trimmed(const Pages& layer, int page, const Threshold& thresholdAt) {
    SparseLayer sparse;
    layer.forEachColor(
        page, [&](TexelIndex, TexelPlace, Vec3 color) { sparse.range = std::max(sparse.range, maxComponent(color)); });
    layer.forEachColor(page, [&](TexelIndex texel, TexelPlace place, Vec3 color) {
        const float threshold = thresholdAt(texel);
        if (luminance(color) <= threshold) return;
        const Rgba8 rgbm = encodeRgbm(color * fade(luminance(color), threshold) / sparse.range);
        if (rgbm == Rgba8{}) return;
        sparse.add(uint32_t(place.y * layer.grid().size + place.x), rgbm);
    });
    sparse.shrinkToFit();
    return sparse;
}

}  // namespace

SparseLayer trimUnseen(const Pages& layer, int page, const Pages& total) {
    BrightnessHistogram histogram;
    forEachLuminance(layer, [&](float value) { histogram.add(value, 1); });
    const float usual = histogram.usual();
    return trimmed(layer, page, [&](TexelIndex texel) { return negligibleLight(usual, total.at(texel, 0)); });
}

SparseLayer trimToShare(const Pages& layer, int page, float keep) {
    const float threshold = thresholdFor(layer, keep);
    return trimmed(layer, page, [threshold](TexelIndex) { return threshold; });
}

}  // namespace bake
