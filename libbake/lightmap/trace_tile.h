// The final gather, for one tile of texels.
#pragma once

#include "bake/atlas/texels.h"
#include "bake/lightmap/settings.h"
#include "bake/lightmap/traced_light.h"
#include "bake/transport/transport.h"

namespace bake {

/// Adds the gather rays that it traced to `rays`.
TracedTile traceTile(const Transport& transport, std::span<const TexelPoints> texels, const LightmapSettings& settings,
                     uint64_t seed, uint64_t& rays);

}  // namespace bake
