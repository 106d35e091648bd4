#include "bake/lightmap/hot_spots.h"

namespace bake {

HotSpots::HotSpots(const Surfels& surfels, const LayerTable& light, size_t layers) : densities_(surfels.size()) {
    constexpr double kHotness = 25;  // times a layer's mean radiance
    constexpr uint32_t kPicks = 1 << 14;
    const auto radiance = [&](size_t i, size_t layer) { return luminance(light[i][layer].xyz() * surfels[i].albedo); };
    std::vector<double> powers(layers), running(surfels.size());
    double area = 0, hot = 0;
    for (size_t i = 0; i < surfels.size(); ++i) {
        area += surfels[i].area;
        for (size_t layer = 0; layer < layers; ++layer) powers[layer] += radiance(i, layer) * surfels[i].area;
    }
    // Every layer counts alike, since any may be the only one that is switched on.
    for (size_t i = 0; i < surfels.size(); ++i) {
        double share = 0;
        for (size_t layer = 0; layer < layers; ++layer) {
            if (radiance(i, layer) * area > kHotness * powers[layer])
                share += radiance(i, layer) * surfels[i].area / powers[layer];
        }
        // To a power of two, so that the last digits, in which processors differ, do not move the picks.
        if (share > 0) hot += std::exp2(std::round(std::log2(share)));
        running[i] = hot;
    }
    for (uint32_t i = 0; i < kPicks && hot > 0.02; ++i) {
        const auto surfel = uint32_t(std::ranges::lower_bound(running, (i + 0.5) / kPicks * hot) - running.begin());
        picks_.push_back(surfel), densities_[surfel] += 1 / (kPicks * surfels[surfel].area);
    }
}

}  // namespace bake
