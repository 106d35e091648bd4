// From the texels of an atlas to points on the scene's surfaces, a tile at a time.
#pragma once

#include "bake/atlas/layout.h"
#include "bake/atlas/tile_grid.h"
#include "bake/scene/surface_point.h"

namespace bake {

constexpr int kMostTexelPoints = 16;

struct TexelPoints {
    int x = 0, y = 0;
    uint32_t chart = 0;
    /// A texel that its chart covers has 16: first the centre, then four near the corners. One on the chart's
    /// edge has those that the chart covers, and one just outside has the nearest point of the chart.
    int count = 0;
    std::array<SurfacePoint, kMostTexelPoints> points;
};

/// Covers every texel that a bilinear lookup on a surface can weigh. The scene and the layout must outlive it.
class TexelSampler {
public:
    TexelSampler(const Scene& scene, const AtlasLayout& layout);

    /// Tiles are numbered as a TileGrid numbers them.
    size_t tileCount() const { return bins_.size(); }
    /// In reading order. Any thread may call it.
    std::vector<TexelPoints> sample(size_t tile) const;

private:
    struct Entry {
        uint32_t surface, triangle, chart;
    };
    std::array<Vec2, 3> cornersOf(const Entry& entry) const;

    const AtlasLayout& layout_;
    TileGrid grid_;
    std::vector<std::vector<Entry>> bins_;
};

}  // namespace bake
