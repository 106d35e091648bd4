#include "bake/transport/hot_spots.h"

namespace bake {
namespace {

/// A surfel is hot at this many times its layer's mean radiance: one gather ray that met it would then outweigh the
/// rest.
constexpr double kHotness = 25;
/// Hot spots are worth their rays where they hold this share of some layer's reflected power.
constexpr double kLeastHotShare = 0.02;
constexpr uint32_t kPicks = 1 << 14;

double radianceOf(const Surfel& surfel, const LayerValue& light) { return luminance(light.value() * surfel.albedo); }

}  // namespace

HotSpots::HotSpots(const Surfels& surfels, const LayerTable& light) {
    std::vector<double> powers(light.layerCount());
    double area = 0;
    for (size_t i = 0; i < surfels.size(); ++i) {
        area += surfels[i].area;
        for (const LayerValue& entry : light[i])
            powers[entry.layer()] += radianceOf(surfels[i], entry) * surfels[i].area;
    }
    // Every layer counts alike, since any may be the only one that is switched on.
    std::vector<double> running(surfels.size());
    double hot = 0;
    for (size_t i = 0; i < surfels.size(); ++i) {
        double share = 0;
        for (const LayerValue& entry : light[i]) {
            const double radiance = radianceOf(surfels[i], entry);
            const double power = powers[entry.layer()];
            if (radiance * area > kHotness * power) share += radiance * surfels[i].area / power;
        }
        // A sample must not find what a gather ray would pass through.
        // To a power of two, so that the last digits, in which processors differ, do not move the picks.
        if (share > 0 && surfels[i].plain) hot += std::exp2(std::round(std::log2(share)));
        running[i] = hot;
    }
    if (hot <= kLeastHotShare) return;
    densities_.resize(surfels.size());
    for (uint32_t i = 0; i < kPicks; ++i) {
        const auto surfel = uint32_t(std::ranges::lower_bound(running, (i + 0.5) / kPicks * hot) - running.begin());
        const ShadingPoint& point = surfels.patch(surfel).pointFor(i, 0);
        picks_.push_back({point.origin, point.normal, surfels[surfel].albedo, 0, surfel});
        densities_[surfel] += 1 / (kPicks * surfels[surfel].area);
    }
    for (Spot& spot : picks_) spot.density = densities_[spot.surfel];
}

}  // namespace bake
