#include <map>

#include "bake/atlas/raster.h"
#include "bake/atlas/seams.h"
#include "bake/atlas/weld.h"
#include "bake/core/cell_table.h"
#include "bake/core/parallel.h"

namespace bake {
namespace {

/// Roundings, by which two meshes that were made to touch may miss each other.
constexpr float kRoundingsApart = 4;

/// An edge at which a chart ends.
struct Border {
    uint32_t surface, edge;
    Vec3 from, to;
    float texels;

    float tolerance() const { return kRoundingsApart * std::max(roundingAt(from), roundingAt(to)); }

    /// `inward` is the weight of the third corner.
    SurfacePoint pointAt(float along, float inward = 0) const {
        Vec3 weights;
        weights[int(edge % 3)] = (1 - along) * (1 - inward);
        weights[int((edge + 1) % 3)] = along * (1 - inward);
        weights[int((edge + 2) % 3)] = inward;
        return {surface, edge / 3, {weights.y, weights.z}};
    }
};

std::vector<Border> bordersOf(const Scene& scene, const AtlasLayout& layout, uint32_t index) {
    const Surface& surface = scene.surfaces[index];
    const std::vector<Vec2>& uvs = layout.uvs[index];
    if (uvs.empty() || surface.role.texelShare == 0) return {};
    // Inside a chart, two triangles share both ends of an edge in the atlas.
    std::vector<Vec3> flat(uvs.size());
    for (size_t corner = 0; corner < uvs.size(); ++corner)
        flat[corner] = {uvs[corner].x, uvs[corner].y, float(layout.pageOf(index, corner / 3))};
    const std::vector<uint32_t> welded = weld(flat, 1e-7f, [](uint32_t, uint32_t) { return true; });
    std::vector<Triangle> triangles(surface.triangles.size());
    for (size_t corner = 0; corner < welded.size(); ++corner) triangles[corner / 3][corner % 3] = welded[corner];
    std::vector<Border> borders;
    forEachSharedEdge(triangles, [&](std::span<const uint32_t> edges) {
        const uint32_t edge = edges[0];
        const uint32_t end = nextCorner(edge);
        if (edges.size() > 1 || !(length(areaNormal(surface, edge / 3)) > 0)) return;
        borders.push_back({index, edge, surface.positions[vertexAt(surface.triangles, edge)],
                           surface.positions[vertexAt(surface.triangles, end)],
                           std::min(length(uvs[end] - uvs[edge]), 2.0f) * float(layout.size)});
    });
    return borders;
}

/// How far another border may pass from it, and still be the same edge. Near the origin rounding is next to nothing,
/// but tiles that were moved there have kept theirs, which a small share of a texel allows for.
float reachOf(const Border& border) {
    constexpr float kShareOfTexel = 1 / 256.0f;
    const float texel = length(border.to - border.from) / std::max(border.texels, 1.0f);
    return std::max(border.tolerance(), kShareOfTexel * texel);
}

/// Borders by the cells that they pass near. The cells come in levels, so that the far rim of a ground and the edges of
/// a cup each get some of about their own size.
class BorderGrid {
public:
    explicit BorderGrid(const std::vector<Border>& borders) {
        std::vector<float> lengths;
        lengths.reserve(borders.size());
        for (const Border& border : borders) lengths.push_back(length(border.to - border.from));
        const auto middle = lengths.begin() + ptrdiff_t(lengths.size() / 2);
        std::ranges::nth_element(lengths, middle);
        finest_ = kUsualBordersInCell * *middle;
        for (uint32_t index = 0; index < borders.size(); ++index) add(borders[index], index);
        std::ranges::sort(entries_);
        cells_ = CellTable<Range>(entries_.size());
        for (uint32_t i = 0; i < entries_.size(); ++i) {
            Range& range = cells_[entries_[i].first];
            if (range.end == 0) range.first = i;
            range.end = i + 1;
        }
    }

    /// Calls `visit(index)` for at least the borders after `after` that pass through a place, until it returns true.
    template <class Visit>
    void forEachNear(Vec3 position, uint32_t after, const Visit& visit) const {
        for (const auto& [level, density] : levels_) {
            const Range range = cells_.find(cellKey(position, density, uint64_t(level)));
            const auto inCell = std::span(entries_).subspan(range.first, range.end - range.first);
            for (auto entry = std::ranges::upper_bound(inCell, after, {}, &Entry::second); entry != inCell.end();
                 ++entry) {
                if (visit(entry->second)) return;
            }
        }
    }

private:
    using Entry = std::pair<uint64_t, uint32_t>;  ///< A cell and a border.
    struct Range {
        uint32_t first = 0, end = 0;
    };

    static constexpr float kUsualBordersInCell = 2;
    /// From one level to the next. A border passes through at most this many cells of its level.
    static constexpr float kLevelStep = 32;

    float sideOf(int level) const { return finest_ * std::pow(kLevelStep, float(level)); }

    void add(const Border& border, uint32_t index) {
        constexpr float kLeastTolerancesInCell = 16;
        const float span = length(border.to - border.from);
        int level = 0;
        while (sideOf(level) < std::max(span / kLevelStep, kLeastTolerancesInCell * reachOf(border))) ++level;
        const float density = 1 / sideOf(level);
        levels_[level] = density;
        const auto start = ptrdiff_t(entries_.size());
        const int steps = 1 + int(2 * span / sideOf(level));
        // Each step is under half a cell, so the corners of its padded bounds find every cell that it touches.
        for (int step = 0; step < steps; ++step) {
            const Vec3 a = mix(border.from, border.to, float(step) / float(steps));
            const Vec3 b = mix(border.from, border.to, float(step + 1) / float(steps));
            const Vec3 low = min(a, b) - Vec3::all(reachOf(border));
            const Vec3 high = max(a, b) + Vec3::all(reachOf(border));
            for (int i = 0; i < 8; ++i) {
                const Vec3 corner{i & 1 ? high.x : low.x, i & 2 ? high.y : low.y, i & 4 ? high.z : low.z};
                entries_.emplace_back(cellKey(corner, density, uint64_t(level)), index);
            }
        }
        std::sort(entries_.begin() + start, entries_.end());
        entries_.erase(std::unique(entries_.begin() + start, entries_.end()), entries_.end());
    }

    float finest_;
    std::map<int, float> levels_;  ///< Those in use, with their cells in a metre.
    std::vector<Entry> entries_;
    CellTable<Range> cells_;  ///< Of the entries.
};

struct SeamSearch {
    const Scene& scene;
    const AtlasLayout& layout;
    const Obstacles& obstacles;
    const std::vector<Border>& borders;
    BorderGrid grid{borders};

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

    /// A door and its frame, or two levels of detail, may touch, and have nothing of their light in common.
    bool shareLight(uint32_t a, uint32_t b) const {
        const Role& first = scene.surfaces[a].role;
        const Role& second = scene.surfaces[b].role;
        return first.mover == second.mover && first.level == second.level;
    }

    /// Pairs a point with a later border that runs the other way through it.
    void match(uint32_t index, float along, std::vector<SeamPoint>& seams) const {
        constexpr float kSameNormal = 0.96f, kSameLine = 0.99f;
        const Border& border = borders[index];
        const Vec3 position = mix(border.from, border.to, along);
        const Vec3 direction = normalize(border.to - border.from);
        grid.forEachNear(position, index, [&](uint32_t otherIndex) {
            const Border& other = borders[otherIndex];
            const Vec3 span = other.to - other.from;
            const float backward = -dot(span, direction);
            if (backward < 0 || square(backward) < square(kSameLine) * dot(span, span)) return false;
            const float there = dot(position - other.from, span) / dot(span, span);
            if (!(there >= 0 && there <= 1) || length(other.from + span * there - position) > reachOf(other))
                return false;
            const float likeness = dot(normalAt(scene, border.pointAt(along)), normalAt(scene, other.pointAt(there)));
            if (likeness < kSameNormal || !shareLight(border.surface, other.surface)) return false;
            if (!obstacles.connected(inside(border, along), inside(other, there))) return false;
            seams.push_back({inAtlas(border, along), inAtlas(other, there)});
            return true;
        });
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
