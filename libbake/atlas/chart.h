#pragma once

#include "bake/atlas/raster.h"
#include "bake/scene/scene.h"

namespace bake {

/// Triangles of one surface, laid flat.
struct Chart {
    uint32_t surface = 0;
    std::vector<uint32_t> triangles;
    std::vector<Vec2> corners;  ///< Three for each triangle, in metres times the node's lightmap scale.
};

/// The area of triangles with three `corners` each.
double flatArea(std::span<const Vec2> corners);

/// Scales a chart to `area`, turns it to its smallest bounding rectangle, and moves that to the origin.
void settle(Chart& chart, double area);

}  // namespace bake
