// All the light on every surfel, for the final gather to read.
#pragma once

#include "bake/lightmap/layer_sums.h"
#include "bake/lightmap/settings.h"
#include "bake/lightmap/surfels.h"

namespace bake {

/// Irradiance / pi for each layer of each surfel, with one bounce fewer than the settings ask of a texel.
///
/// Each surfel's rays are traced once. Bounces are then iterated over the stored hits, for all layers at once, so that
/// another light costs only its shadow rays.
LayerTable solveBounces(const Lighting& lighting, const Surfels& surfels, const LightmapSettings& settings,
                        Journal& journal);

}  // namespace bake
