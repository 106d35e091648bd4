// Surfels so bright that they are sampled as lights: the inside of a lampshade, a patch of sun. Left to the gather
// rays, they would be found rarely, as fireflies.
#pragma once

#include "bake/lightmap/layer_sums.h"
#include "bake/lightmap/surfels.h"

namespace bake {

class HotSpots {
public:
    HotSpots(const Surfels& surfels, const LayerTable& light, size_t layers);

    bool empty() const { return picks_.empty(); }
    uint32_t pick(float u) const { return picks_[std::min(size_t(u * float(picks_.size())), picks_.size() - 1)]; }
    /// Of pick(), over the surfel's area. 0 for one that is not hot.
    float density(uint32_t surfel) const { return densities_[surfel]; }

private:
    std::vector<uint32_t> picks_;
    std::vector<float> densities_;
};

}  // namespace bake
