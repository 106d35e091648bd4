// Small pieces of surface that stand in for wherever a gather ray lands.
//
// They are found through a grid in space, not through the atlas, so they also cover surfaces that have no texels and
// the backs of double-sided ones. A point belongs to a surfel only if it is in sight of it: light never crosses a
// wall, however thin, by way of a shared surfel.
#pragma once

#include "bake/atlas/layout.h"
#include "bake/core/cell_table.h"
#include "bake/lightmap/lighting.h"

namespace bake {

constexpr uint32_t kNoSurfel = UINT32_MAX;

struct alignas(64) Surfel {
    Foothold foothold;
    float clearance = 0;  ///< Points of its plane within this distance are in sight of it.
    Vec3 albedo;
    float area = 0;
    float cellShare = 0;  ///< Its area, over that of a flat cell.
};

/// A point whose surfel is wanted.
struct Landing {
    Foothold foothold;
    uint32_t surface = 0;
    uint32_t surfel = kNoSurfel;
};

class Surfels {
public:
    /// Cells are a few texels across, or as much larger as keeps them under `mostCells`.
    Surfels(const Lighting& lighting, const AtlasLayout& layout, size_t mostCells);

    size_t size() const { return surfels_.size(); }
    const Surfel& operator[](size_t index) const { return surfels_[index]; }
    Patch patch(size_t index) const {
        return {points_.data() + firstPoints_[index], points_.data() + firstPoints_[index + 1]};
    }

    /// kNoSurfel for the rare point that no surfel covers.
    uint32_t find(uint32_t surface, const Foothold& foothold) const;
    /// The same for many, whose cache misses then overlap.
    void find(std::span<Landing> landings) const;

private:
    struct Range {
        uint32_t first = 0, count = 0;
    };

    uint32_t findIn(Range range, const Foothold& foothold) const;

    const Obstacles& tracer_;
    std::vector<float> densities_;  ///< Cells for each metre, on each surface.
    CellTable<Range> cells_;
    std::vector<Surfel> surfels_;
    std::vector<ShadingPoint> points_;
    std::vector<size_t> firstPoints_{0};
};

}  // namespace bake
