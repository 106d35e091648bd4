// All the light on every surfel, for a final gather to read.
#pragma once

#include "bake/transport/hot_spots.h"

namespace bake {

struct BounceCache {
    /// With no light yet.
    BounceCache(Surfels placed, size_t layers)
        : surfels(std::move(placed)), light(surfels.size(), layers), usualLight(layers) {}

    Surfels surfels;
    LayerTable light;  ///< Irradiance / pi for each surfel.
    HotSpots hotSpots;
    std::vector<float> usualLight;  ///< For each layer: BrightnessHistogram::usual().
};

}  // namespace bake
