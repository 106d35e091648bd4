// Picks the lights that a grid of probes would blur the most, and bakes a shadow map for each.
#pragma once

#include "bake/format/probes.h"
#include "bake/lightmap/lighting.h"

namespace bake {

/// Indices into Lighting::lights: the directional ones, then the brightest lamps.
std::vector<size_t> chooseKeyLights(const Lighting& lighting);

/// Its map covers the grid.
KeyLight bakeKeyLight(const Lighting& lighting, const LayerLight& entry, const ProbeGrid& grid);

}  // namespace bake
