#include "bake/lightmap/surfels.h"

#include <bit>

#include "bake/core/parallel.h"
#include "bake/lightmap/scatter.h"

namespace bake {
namespace {

/// A point starts a surfel of its own unless one faces much its way; a ray's hit is less choosy.
constexpr float kJoining = 0.8f, kFinding = 0.3f;

uint64_t keyOf(Vec3 position, float density) { return cellKey(position, density, std::bit_cast<uint32_t>(density)); }

/// The surfel in sight that faces most as the foothold does, by its place in `surfels`.
uint32_t bestOf(std::span<const Surfel> surfels, const Foothold& foothold, float leastFacing, const Obstacles& tracer) {
    for (const float facing : {kJoining, leastFacing}) {
        for (uint32_t i = 0; i < surfels.size(); ++i) {
            const Surfel& surfel = surfels[i];
            const float cosine = dot(surfel.foothold.normal, foothold.normal);
            if (cosine <= facing || (facing < kJoining && cosine > kJoining)) continue;
            const Vec3 step = foothold.position - surfel.foothold.position;
            const bool clear = dot(step, step) < square(surfel.clearance) &&
                               dot(step, surfel.foothold.normal) > -surfel.foothold.offset;
            if (clear || tracer.inSight(foothold, surfel.foothold)) return i;
        }
        if (leastFacing == kJoining) break;
    }
    return kNoSurfel;
}

struct Candidate {
    Foothold foothold;
    uint32_t scattered;
    bool back;
};

struct Cell {
    uint64_t key;
    std::vector<Candidate> candidates;
    std::vector<Surfel> surfels;
    std::vector<std::vector<ShadingPoint>> points;
};

void cluster(Cell& cell, const Lighting& lighting, const std::vector<ScatteredPoint>& scattered, float density) {
    // The points nearest the middle come first, and so become the footholds.
    Box bounds;
    for (const Candidate& candidate : cell.candidates) bounds.add(candidate.foothold.position);
    std::ranges::stable_sort(cell.candidates, {},
                             [&](const Candidate& c) { return length(c.foothold.position - bounds.centre()); });
    for (const Candidate& candidate : cell.candidates) {
        const auto& [point, area] = scattered[candidate.scattered];
        const DiffuseResponse response = diffuseResponseAt(lighting.scene, point);
        const Material& material = lighting.scene.materials[lighting.scene.surfaces[point.surface].material];
        if (material.alphaMode == AlphaMode::Mask && response.passed == Vec3{1, 1, 1}) continue;
        uint32_t index = bestOf(cell.surfels, candidate.foothold, kJoining, lighting.obstacles);
        if (index == kNoSurfel) {
            index = uint32_t(cell.surfels.size());
            const Foothold& at = candidate.foothold;
            cell.surfels.push_back({at, lighting.obstacles.clearance(at, 1.2f / density)});
            cell.points.emplace_back();
        }
        cell.points[index].push_back(lighting.shadingPoint(point, candidate.foothold, candidate.back));
        cell.points[index].back().weight = area;
        cell.surfels[index].albedo += response.reflected * area, cell.surfels[index].area += area;
    }
    for (size_t i = 0; i < cell.surfels.size(); ++i) {
        Surfel& surfel = cell.surfels[i];
        for (ShadingPoint& point : cell.points[i]) point.weight /= surfel.area;
        surfel.albedo = surfel.albedo / surfel.area, surfel.cellShare = surfel.area * square(density);
    }
    cell.candidates = {};
}

}  // namespace

Surfels::Surfels(const Lighting& lighting, const AtlasLayout& layout, size_t mostCells)
    : tracer_(lighting.obstacles), densities_(cellDensities(lighting.scene, layout, mostCells)) {
    const Scene& scene = lighting.scene;
    const std::vector<ScatteredPoint> scattered = scatterPoints(scene, densities_);
    // Cells are numbered as they are first met, which keeps neighbours close in memory.
    std::vector<Cell> cells;
    CellTable<uint32_t> numbers(2 * scattered.size());
    for (uint32_t index = 0; index < scattered.size(); ++index) {
        const SurfacePoint& point = scattered[index].point;
        for (const bool back : {false, true}) {
            if (back && !scene.materials[scene.surfaces[point.surface].material].doubleSided) continue;
            const Foothold foothold = footholdAt(scene, point, back ? Side::Back : Side::Front);
            const uint64_t key = keyOf(foothold.position, densities_[point.surface]);
            if (numbers[key] == 0) cells.push_back({key}), numbers[key] = uint32_t(cells.size());
            cells[numbers[key] - 1].candidates.push_back({foothold, index, back});
        }
    }
    parallelBlocks(cells.size(), 64, [&](size_t begin, size_t end) {
        for (size_t i = begin; i < end; ++i)
            cluster(cells[i], lighting, scattered,
                    densities_[scattered[cells[i].candidates[0].scattered].point.surface]);
    });
    cells_ = CellTable<Range>(cells.size());
    for (const Cell& cell : cells) {
        cells_[cell.key] = {uint32_t(surfels_.size()), uint32_t(cell.surfels.size())};
        surfels_.insert(surfels_.end(), cell.surfels.begin(), cell.surfels.end());
        for (const std::vector<ShadingPoint>& points : cell.points) {
            points_.insert(points_.end(), points.begin(), points.end());
            firstPoints_.push_back(points_.size());
        }
    }
}

inline uint32_t Surfels::findIn(Range range, const Foothold& foothold) const {
    const uint32_t index = bestOf(std::span(surfels_).subspan(range.first, range.count), foothold, kFinding, tracer_);
    return index == kNoSurfel ? kNoSurfel : range.first + index;
}

void Surfels::find(std::span<Landing> landings) const {
    constexpr size_t kBatch = 32;
    std::array<uint64_t, kBatch> keys;
    std::array<Range, kBatch> ranges;
    for (size_t first = 0; first < landings.size(); first += kBatch) {
        const std::span batch = landings.subspan(first, std::min(kBatch, landings.size() - first));
        for (size_t i = 0; i < batch.size(); ++i)
            cells_.prefetch(keys[i] = keyOf(batch[i].foothold.position, densities_[batch[i].surface]));
        for (size_t i = 0; i < batch.size(); ++i) {
            ranges[i] = cells_.find(keys[i]);
            __builtin_prefetch(surfels_.data() + ranges[i].first);
        }
        for (size_t i = 0; i < batch.size(); ++i) {
            batch[i].surfel = findIn(ranges[i], batch[i].foothold);
            if (batch[i].surfel == kNoSurfel) batch[i].surfel = find(batch[i].surface, batch[i].foothold);
        }
    }
}

uint32_t Surfels::find(uint32_t surface, const Foothold& foothold) const {
    const float density = densities_[surface];
    const auto lookIn = [&](Vec3 place) { return findIn(cells_.find(keyOf(place, density)), foothold); };
    uint32_t found = lookIn(foothold.position);
    if (found != kNoSurfel) return found;
    // A sliver of surface in the corner of a cell may have got no point. The cells beside it will have.
    const Frame frame = Frame::around(foothold.normal);
    for (const Vec3 side : {frame.x, -frame.x, frame.y, -frame.y}) {
        if (found == kNoSurfel) found = lookIn(foothold.position + side * (0.5f / density));
    }
    return found;
}

}  // namespace bake
