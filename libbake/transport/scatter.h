// Spreads points over a scene's surfaces, to make surfels from.
#pragma once

#include "bake/transport/cell_sizes.h"

namespace bake {

struct ScatteredPoint {
    SurfacePoint point;
    float area;  ///< What it stands for.
};

/// About ten stratified points for each cell, and more beside a lamp, where light changes within one.
std::vector<ScatteredPoint> scatterPoints(const Scene& scene, const CellSizes& sizes);

}  // namespace bake
