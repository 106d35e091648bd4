#include "bake/atlas/raster.h"
#include "bake/atlas/seams.h"
#include "bake/atlas/weld.h"
#include "bake/core/cell_table.h"
#include "bake/core/parallel.h"

namespace bake {
namespace {

/// An edge at which a chart ends.
struct Border {
    uint32_t surface, edge;
    Vec3 from, to;
    float texels;

    /// `inward` is the weight of the third corner.
    SurfacePoint pointAt(float along, float inward = 0) const {
        Vec3 weights;
        weights[int(edge % 3)] = (1 - along) * (1 - inward), weights[int((edge + 1) % 3)] = along * (1 - inward);
        weights[int((edge + 2) % 3)] = inward;
        return {surface, edge / 3, {weights.y, weights.z}};
    }
};

std::vector<Border> bordersOf(const Scene& scene, const AtlasLayout& layout, uint32_t index) {
    const Surface& surface = scene.surfaces[index];
    const std::vector<Vec2>& uvs = layout.uvs[index];
    if (uvs.empty()) return {};
    // Inside a chart, two triangles share both ends of an edge in the atlas.
    std::vector<Vec3> flat(uvs.size());
    for (size_t corner = 0; corner < uvs.size(); ++corner)
        flat[corner] = {uvs[corner].x, uvs[corner].y, float(layout.pageOf(index, corner / 3))};
    const std::vector<uint32_t> welded = weld(flat, 1e-7f, [](uint32_t, uint32_t) { return true; });
    std::vector<Triangle> triangles(surface.triangles.size());
    for (size_t corner = 0; corner < welded.size(); ++corner) triangles[corner / 3][corner % 3] = welded[corner];
    std::vector<Border> borders;
    forEachSharedEdge(triangles, [&](std::span<const uint32_t> edges) {
        const uint32_t edge = edges[0], end = nextCorner(edge);
        if (edges.size() > 1 || areaNormal(surface, edge / 3) == Vec3{}) return;
        borders.push_back({index, edge, surface.positions[vertexAt(surface.triangles, edge)],
                           surface.positions[vertexAt(surface.triangles, end)],
                           std::min(length(uvs[end] - uvs[edge]), 2.0f) * float(layout.size)});
    });
    return borders;
}

/// Borders by the cells that they pass within `tolerance` of.
class BorderGrid {
public:
    BorderGrid(const std::vector<Border>& borders, float tolerance) {
        double total = 0;
        for (const Border& border : borders) total += length(border.to - border.from);
        density_ = 1 / std::max(float(total / double(borders.size())), 16 * tolerance);
        for (uint32_t index = 0; index < borders.size(); ++index) {
            const Border& border = borders[index];
            const size_t start = entries_.size();
            const int steps = 1 + int(2 * length(border.to - border.from) * density_);
            // Each step is under half a cell, so the corners of its padded bounds find every cell that it touches.
            for (int step = 0; step < steps; ++step) {
                const Vec3 a = mix(border.from, border.to, float(step) / float(steps)),
                           b = mix(border.from, border.to, float(step + 1) / float(steps));
                const Vec3 low = min(a, b) - Vec3::all(tolerance), high = max(a, b) + Vec3::all(tolerance);
                for (int i = 0; i < 8; ++i) {
                    entries_.emplace_back(
                        cellKey({i & 1 ? high.x : low.x, i & 2 ? high.y : low.y, i & 4 ? high.z : low.z}, density_),
                        index);
                }
            }
            std::sort(entries_.begin() + ptrdiff_t(start), entries_.end());
            entries_.erase(std::unique(entries_.begin() + ptrdiff_t(start), entries_.end()), entries_.end());
        }
        std::ranges::sort(entries_);
    }

    using Entry = std::pair<uint64_t, uint32_t>;

    std::span<const Entry> near(Vec3 position) const {
        const uint64_t key = cellKey(position, density_);
        return {std::ranges::lower_bound(entries_, Entry{key, 0}),
                std::ranges::upper_bound(entries_, Entry{key, UINT32_MAX})};
    }

private:
    float density_;
    std::vector<Entry> entries_;
};

struct SeamSearch {
    const Scene& scene;
    const AtlasLayout& layout;
    const Obstacles& obstacles;
    const std::vector<Border>& borders;
    float tolerance = 4 * std::max(roundingAt(boundsOf(scene).low), roundingAt(boundsOf(scene).high));
    BorderGrid grid{borders, tolerance};

    AtlasPoint inAtlas(const Border& border, float along) const {
        const std::vector<Vec2>& uvs = layout.uvs[border.surface];
        return {uvs[border.edge] * (1 - along) + uvs[nextCorner(border.edge)] * along,
                layout.pageOf(border.surface, border.edge / 3)};
    }

    /// About half a texel into the triangle.
    Foothold inside(const Border& border, float along) const {
        const float area =
            std::abs(signedArea(triangleAt(layout.uvs[border.surface], border.edge / 3))) * square(float(layout.size));
        return footholdAt(scene, border.pointAt(along, border.texels < area ? border.texels / (4 * area) : 0.25f));
    }

    /// Pairs a point with a later border that runs the other way through it.
    void match(uint32_t index, float along, std::vector<SeamPoint>& seams) const {
        constexpr float kSameNormal = 0.96f;
        const Border& border = borders[index];
        const Vec3 position = mix(border.from, border.to, along), direction = normalize(border.to - border.from);
        for (const auto& entry : grid.near(position)) {
            const Border& other = borders[entry.second];
            const Vec3 span = other.to - other.from;
            if (entry.second <= index || dot(span, direction) > -0.99f * length(span)) continue;
            const float there = dot(position - other.from, span) / dot(span, span);
            if (!(there >= 0 && there <= 1) || length(other.from + span * there - position) > tolerance) continue;
            if (dot(normalAt(scene, border.pointAt(along)), normalAt(scene, other.pointAt(there))) < kSameNormal)
                continue;
            if (obstacles.inSight(inside(border, along), inside(other, there)))
                return seams.push_back({inAtlas(border, along), inAtlas(other, there)});
        }
    }
};

}  // namespace

std::vector<SeamPoint> findSeams(const Scene& scene, const AtlasLayout& layout, const Obstacles& obstacles) {
    std::vector<std::vector<Border>> bySurface(layout.uvs.size());
    parallelFor(bySurface.size(), [&](size_t index) { bySurface[index] = bordersOf(scene, layout, uint32_t(index)); });
    const std::vector<Border> borders = joined(std::move(bySurface));
    if (borders.empty()) return {};

    constexpr size_t kBlock = 64;
    const SeamSearch search{scene, layout, obstacles, borders};
    std::vector<std::vector<SeamPoint>> byBlock(borders.size() / kBlock + 1);
    parallelBlocks(borders.size(), kBlock, [&](size_t begin, size_t end) {
        for (auto index = uint32_t(begin); index < end; ++index) {
            // An edge much shorter than a texel gets its point only now and then.
            const int count = int(2 * borders[index].texels + Random(index).uniform());
            for (int i = 0; i < count; ++i)
                search.match(index, (float(i) + 0.5f) / float(count), byBlock[begin / kBlock]);
        }
    });
    return joined(std::move(byBlock));
}

}  // namespace bake
