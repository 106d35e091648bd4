// A rough lightmap in a small part of a bake's time: it traces a few texels, and spreads their light over the others.
#pragma once

#include "bake/lightmap/lightmap.h"
#include "bake/live/sketch_sites.h"

namespace bake {

/// One entry for each layer, and then one for each channel of a shadowmask. Those that are not `wanted` stay empty.
///
/// It is the bake's own transport on the bake's own atlas, so it has the right light on the whole. But shadows are
/// blurred over some texels, seams are not stitched, and light may pass under a thin wall.
std::vector<Pages> sketchLayers(const LightmapJob& job, std::span<const TileSites> sites,
                                const std::vector<bool>& wanted);

}  // namespace bake
