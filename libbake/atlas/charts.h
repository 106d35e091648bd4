// Cuts the lit surfaces of a scene into charts, each at the density that it is to have beside the others.
#pragma once

#include "bake/atlas/chart.h"
#include "bake/atlas/layout.h"

namespace bake {

/// `reusable` holds the UVs whose islands are to be repacked; the other surfaces are unwrapped.
/// The charts come in the order of their surfaces. Throws an Error if there are none.
std::vector<Chart> chartsOf(const Scene& scene, const CornerUvs& reusable, const LayoutSettings& settings);

}  // namespace bake
