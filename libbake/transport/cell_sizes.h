// How fine the grid of surfels is at each place.
#pragma once

#include <bit>

#include "bake/scene/surface_point.h"

namespace bake {

/// Densities differ by powers of two, so that surfaces of like density share cells.
///
/// On a surface that has texels, a cell is a few of them across. Scenery, and one that has none, may be kilometres
/// wide, and matters only as far as the others see it: its cells are as fine as theirs beside them, and grow with the
/// distance.
class CellSizes {
public:
    /// `texels` has the count for each surface. Those that have any share at most `mostCells`, and the others as many.
    CellSizes(const Scene& scene, std::span<const double> texels, size_t mostCells);

    /// Cells for each metre at a point of a surface; or with a `radius`, the most within that of it.
    float densityAt(uint32_t surface, Vec3 position, float radius = 0) const {
        const OnSurface on = surfaces_[surface];
        if (!on.thins) return on.density;
        const Vec3 outside = max(max(lit_.low - position, position - lit_.high), Vec3{});
        const float steps = (length(outside) - radius) * on.density / kCellsToDistance;
        return on.density / float(std::bit_floor(uint32_t(std::clamp(steps, 1.0f, kMostThinning))));
    }

private:
    /// A cell is seen from at least this many of its sides away.
    static constexpr float kCellsToDistance = 8;
    static constexpr float kMostThinning = 1 << 30;

    struct OnSurface {
        float density = 0;
        bool thins = false;
    };

    double cellsOnTriangle(uint32_t surface, std::array<Vec3, 3> corners, double area) const;
    double thinningCells(const Scene& scene) const;

    std::vector<OnSurface> surfaces_;
    Box lit_;  ///< Around the other surfaces.
};

}  // namespace bake
