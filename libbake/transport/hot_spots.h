// Surfels so bright that they are sampled as lights: the inside of a lampshade, a patch of sun. Left to the gather
// rays, they would be found rarely, as fireflies.
#pragma once

#include "bake/transport/layer_table.h"
#include "bake/transport/surfels.h"

namespace bake {

class HotSpots {
public:
    HotSpots() = default;
    HotSpots(const Surfels& surfels, const LayerTable& light);

    bool empty() const { return picks_.empty(); }

    /// A point of a hot surfel, with all that a sample of it needs, so that it costs one miss of the cache.
    struct Spot {
        Vec3 position, normal, albedo;
        float density;
        uint32_t surfel;
    };
    const Spot& pick(float u) const { return picks_[std::min(size_t(u * float(picks_.size())), picks_.size() - 1)]; }
    /// Of pick(), over the surfel's area. 0 for one that is not hot.
    float density(uint32_t surfel) const { return empty() ? 0 : densities_[surfel]; }

private:
    std::vector<Spot> picks_;
    std::vector<float> densities_;
};

}  // namespace bake
