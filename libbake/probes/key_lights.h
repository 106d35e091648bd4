// Picks the lights that a grid of probes would blur the most, and bakes a shadow map for each.
#pragma once

#include "bake/format/probes.h"
#include "bake/light/lights.h"

namespace bake {

/// The runtime looks into each one's map for every object.
constexpr size_t kMostKeyLights = 8;

/// The directional lights, then the brightest lamps.
std::vector<const Lamp*> chooseKeyLights(const Lights& lights);

/// Its map covers the grid.
KeyLight bakeKeyLight(const Obstacles& obstacles, const Lamp& lamp, const ProbeGrid& grid);

}  // namespace bake
