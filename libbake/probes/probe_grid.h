// A grid of spherical harmonics that carries the lightmap's layers to things that move.
#pragma once

#include "bake/light/lights.h"
#include "bake/probes/traced_probe.h"

namespace bake {

/// A grid with no coefficients yet. Its probes stand at the centres of cells that tile the baked surfaces' bounds, so
/// that none lies on or behind an outer wall. A flat scene gets headroom. Throws an Error if there would be too many.
ProbeGrid placeProbes(const Scene& scene, const LightLayers& layers, float spacing);

/// In the file's own coordinates.
struct ProbeGrids {
    ProbeGrid plain;  ///< Its harmonics hold all the light.
    ProbeGrid keyed;  ///< The strongest punctual lights are key lights.
};

/// Mends the buried probes, and bakes the key lights. `placed` is what placeProbes() gave.
ProbeGrids finishProbes(std::vector<TracedProbe> probes, const ProbeGrid& placed, const Obstacles& obstacles,
                        const Lights& lights);

}  // namespace bake
