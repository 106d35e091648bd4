// A grid of spherical harmonics that carries the lightmap's layers to things that move.
#pragma once

#include "bake/lightmap/trace_tile.h"

namespace bake {

/// A grid with no coefficients yet. Its probes stand at the centres of cells that tile the baked surfaces' bounds, so
/// that none lies on or behind an outer wall. A flat scene gets headroom. Throws an Error if there would be too many.
ProbeGrid placeProbes(const Scene& scene, const LightLayers& layers, float spacing);

TracedProbe traceProbe(const Transport& transport, const ProbeGrid& grid, size_t index);

/// In the file's own coordinates.
struct ProbeGrids {
    ProbeGrid plain;  ///< Its harmonics hold all the light.
    ProbeGrid keyed;  ///< The strongest punctual lights are key lights.
};

/// Mends the buried probes, and bakes the key lights.
ProbeGrids finishProbes(std::vector<TracedProbe> probes, const Lighting& lighting, float spacing);

}  // namespace bake
