// Spreads points over a scene's surfaces, to make surfels from.
#pragma once

#include "bake/atlas/layout.h"
#include "bake/scene/surface_point.h"

namespace bake {

/// Cells for each metre on each surface. They differ by powers of two, so that surfaces of like density share cells.
std::vector<float> cellDensities(const Scene& scene, const AtlasLayout& layout, size_t mostCells);

struct ScatteredPoint {
    SurfacePoint point;
    float area;  ///< What it stands for.
};

/// About ten stratified points for each cell, and more beside a lamp, where light changes within one.
std::vector<ScatteredPoint> scatterPoints(const Scene& scene, const std::vector<float>& densities);

}  // namespace bake
