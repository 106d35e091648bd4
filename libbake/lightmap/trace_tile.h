// The final gather, for one tile of texels.
#pragma once

#include "bake/atlas/texels.h"
#include "bake/lightmap/gather.h"
#include "bake/lightmap/settings.h"
#include "bake/lightmap/traced_light.h"

namespace bake {

/// What the final gather reads. Both parts of the cache are null if nothing is to bounce.
struct Transport {
    const Lighting& lighting;
    const Surfels* surfels;
    const LayerTable* bounced;
    const HotSpots* hotSpots;  ///< Null if there are none.
    const LightmapSettings& settings;
};

TracedTile traceTile(const Transport& transport, std::span<const TexelPoints> texels, uint64_t seed);

}  // namespace bake
