// Baked light for things that move.
#pragma once

#include "bake/format/probes.h"

namespace bake {

/// Blends the eight probes around a position: the static layer, plus each dynamic one times its entry of `colors`, or
/// 1 past their end. Outside the grid it takes the nearest place in it. The result is for bake_evaluateSh().
IrradianceSh sampleProbes(const ProbeGrid& grid, Vec3 position, std::span<const Vec3> colors = {});

}  // namespace bake
