// Small pieces of surface that stand in for wherever a gather ray lands.
//
// They are found through a grid in space, not through the atlas, so they also cover surfaces that have no texels and
// the backs of double-sided ones. A point belongs to a surfel only if it is in sight of it: light never crosses a
// wall, however thin, by way of a shared surfel.
#pragma once

#include "bake/core/cell_table.h"
#include "bake/transport/cell_sizes.h"
#include "bake/transport/patch.h"

namespace bake {

struct alignas(64) Surfel {
    Foothold foothold;
    float clearance = 0;  ///< Points over its plane within this distance are in sight of it.
    Vec3 albedo;
    float area = 0;
    float cellShare = 0;   ///< Its area, over that of a flat cell.
    bool plain = true;     ///< Every ray can meet it.
    bool mirrors = false;  ///< It has a Mirror.
};

/// What a surfel of polished metal reflects besides its albedo.
struct Mirror {
    Vec3 tint;
    float roughness = 0;
};

/// A point whose surfel is wanted.
struct Landing {
    Foothold foothold;
    uint32_t surfel = kNoSurfel;
};

class Surfels {
public:
    /// The obstacles must outlive it.
    Surfels(const Obstacles& obstacles, CellSizes sizes, bool byMaterial = false);

    size_t size() const { return surfels_.size(); }
    const Surfel& operator[](size_t index) const { return surfels_[index]; }
    Patch patch(size_t index) const {
        return {
            {points_.data() + firstPoints_[index], points_.data() + firstPoints_[index + 1]}, uint32_t(index), false};
    }

    const Mirror& mirrorOf(size_t index) const { return mirrors_[index]; }

    /// kNoSurfel for the rare point that no surfel covers.
    uint32_t find(const Foothold& foothold) const;
    /// The same for many, whose cache misses then overlap.
    void find(std::span<Landing> landings) const;

private:
    struct Range {
        uint32_t first = 0, count = 0;
    };

    uint64_t keyOf(uint32_t surface, Vec3 position) const;
    uint32_t findIn(Range range, const Foothold& foothold) const;
    uint32_t findBeside(const Foothold& foothold) const;

    const Obstacles& obstacles_;
    CellSizes sizes_;
    std::vector<uint32_t> spaces_;  ///< For each surface. Only those in one space share surfels.
    CellTable<Range> cells_;
    std::vector<Surfel> surfels_;
    std::vector<Mirror> mirrors_;  ///< One for each surfel.
    std::vector<ShadingPoint> points_;
    std::vector<size_t> firstPoints_{0};
};

}  // namespace bake
