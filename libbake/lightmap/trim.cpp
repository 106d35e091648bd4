#include "bake/lightmap/trim.h"

#include <bit>

#include "bake/format/pixel.h"

namespace bake {
namespace {

constexpr int kDroppedBits = 17;  // 64 bins to an octave

float fade(float luminance, float threshold) {
    return threshold > 0 ? 1 - square(square(saturate(2 - luminance / threshold))) : 1;
}

float binFloor(uint32_t bin) { return std::bit_cast<float>(bin << kDroppedBits); }

float thresholdFor(const std::vector<double>& energies, float keep) {
    double total = 0;
    for (const double energy : energies) total += energy;
    uint32_t good = 0, bad = uint32_t(energies.size()) - 256;
    while (keep < 1 && bad - good > 1) {
        const uint32_t middle = (good + bad) / 2;
        double kept = 0;
        for (uint32_t bin = middle; bin < energies.size(); ++bin)
            kept += energies[bin] > 0 ? energies[bin] * fade(binFloor(bin), binFloor(middle)) : 0;
        (kept >= keep * total ? good : bad) = middle;
    }
    return binFloor(good);
}

}  // namespace

SparseLayer trimLayer(const Image& layer, float keep) {
    std::vector<double> energies(1u << (31 - kDroppedBits));
    SparseLayer sparse;
    for (const Vec3 color : layer.pixels) {
        const float brightness = luminance(color);
        if (brightness > 0) energies[std::bit_cast<uint32_t>(brightness) >> kDroppedBits] += brightness;
        sparse.range = std::max(sparse.range, maxComponent(color));
    }
    const float threshold = thresholdFor(energies, keep);
    for (uint32_t index = 0; index < layer.pixels.size(); ++index) {
        const Vec3 color = layer.pixels[index];
        if (luminance(color) <= threshold) continue;
        const Rgba8 rgbm = encodeRgbm(color * fade(luminance(color), threshold) / sparse.range);
        if (decodeRgbm(rgbm) != Vec3{}) sparse.texels.push_back({index, rgbm});
    }
    sparse.texels.shrink_to_fit();
    return sparse;
}

}  // namespace bake
