#include "bake/transport/surfels.h"

#include <bit>

#include "bake/core/parallel.h"
#include "bake/scene/bounce.h"
#include "bake/trace/translucency.h"
#include "bake/transport/scatter.h"

namespace bake {
namespace {

/// A point starts a surfel of its own unless the cosine between it and one that is there is over this.
constexpr float kJoining = 0.8f;
/// A ray's hit is less choosy, since any light from its own side of the walls is better than none.
constexpr float kFinding = 0.3f;
/// In cells: a foothold near the middle of its cell has all of it within this.
constexpr float kClearanceWanted = 1.2f;

uint64_t keyIn(uint32_t space, Vec3 position, float density) {
    return cellKey(position, density, uint64_t{space} << 32 | std::bit_cast<uint32_t>(density));
}

/// Surfaces that not every ray meets see the world in their own way, so each has a space of its own. The rest share
/// one.
std::vector<uint32_t> spacesOf(const Scene& scene) {
    std::vector<uint32_t> spaces(scene.surfaces.size());
    for (uint32_t index = 0; index < spaces.size(); ++index)
        spaces[index] = scene.surfaces[index].role.plain() ? 0 : index + 1;
    return spaces;
}

/// The first surfel in sight whose cosine with the foothold is in (least, most], by its place in `surfels`.
inline uint32_t firstInSight(std::span<const Surfel> surfels, const Foothold& foothold, float least, float most,
                             const Obstacles& obstacles) {
    for (uint32_t i = 0; i < surfels.size(); ++i) {
        const Foothold& own = surfels[i].foothold;
        const float cosine = dot(own.normal, foothold.normal);
        if (cosine <= least || cosine > most) continue;
        const Vec3 step = foothold.position - own.position;
        const bool clear = dot(step, step) < square(surfels[i].clearance) && dot(step, own.normal) > -own.offset;
        if (clear || obstacles.inSight(foothold, own)) return i;
    }
    return kNoSurfel;
}

struct Candidate {
    Foothold foothold;
    uint32_t scattered;
    Side side;
};

struct Cell {
    uint64_t key;
    float density;
    std::vector<Candidate> candidates;
    std::vector<Surfel> surfels;
    std::vector<std::vector<ShadingPoint>> points;  ///< For each surfel.
    std::vector<Mirror> mirrors;                    ///< The same.
};

/// Cells are numbered as they are first met, which keeps neighbours close in memory.
std::vector<Cell> sortIntoCells(const Obstacles& obstacles, const CellSizes& sizes, std::span<const uint32_t> spaces,
                                const std::vector<ScatteredPoint>& scattered) {
    std::vector<Cell> cells;
    CellTable<uint32_t> numbersFromOne(2 * scattered.size());
    for (uint32_t index = 0; index < scattered.size(); ++index) {
        const SurfacePoint& point = scattered[index].point;
        for (const Side side : {Side::Front, Side::Back}) {
            if (side == Side::Back && !obstacles.isDoubleSided(point.surface)) continue;
            const Foothold foothold = footholdAt(obstacles.scene, point, side);
            const float density = sizes.densityAt(point.surface, foothold.position);
            const uint64_t key = keyIn(spaces[point.surface], foothold.position, density);
            uint32_t& number = numbersFromOne[key];
            if (number == 0) {
                cells.push_back({key, density});
                number = uint32_t(cells.size());
            }
            cells[number - 1].candidates.push_back({foothold, index, side});
        }
    }
    return cells;
}

/// From sums over a surfel's area to their means. A faint mirror is not worth its rays, and joins the albedo.
Mirror settled(const Mirror& sums, Surfel& surfel) {
    constexpr float kWorthRays = 0.5f;
    const Vec3 tint = sums.tint / surfel.area;
    surfel.mirrors = luminance(tint) > kWorthRays * luminance(surfel.albedo);
    if (surfel.mirrors) return {tint, sums.roughness / luminance(sums.tint)};
    surfel.albedo += tint;
    return {};
}

void cluster(Cell& cell, const Obstacles& obstacles, const std::vector<ScatteredPoint>& scattered, bool byMaterial) {
    const Scene& scene = obstacles.scene;
    // The points nearest the middle come first, and so become the footholds.
    Box bounds;
    for (const Candidate& candidate : cell.candidates) bounds.add(candidate.foothold.position);
    std::ranges::stable_sort(cell.candidates, {}, [&](const Candidate& candidate) {
        return length(candidate.foothold.position - bounds.centre());
    });
    std::vector<ShadingPoint> points;
    std::vector<uint32_t> owners;
    ShadingPointMaker maker(obstacles, points);
    for (const Candidate& candidate : cell.candidates) {
        const auto& [point, area] = scattered[candidate.scattered];
        if (isInHole(scene, point)) continue;
        const BounceResponse response =
            byMaterial ? bounceResponseAt(scene, point) : BounceResponse{diffuseResponseAt(scene, point).reflected};
        uint32_t index = firstInSight(cell.surfels, candidate.foothold, kJoining, INFINITY, obstacles);
        if (index == kNoSurfel) {
            index = uint32_t(cell.surfels.size());
            const float clearance = obstacles.clearance(candidate.foothold, kClearanceWanted / cell.density);
            cell.surfels.push_back({.foothold = candidate.foothold,
                                    .clearance = clearance,
                                    .plain = scene.surfaces[point.surface].role.plain()});
            cell.points.emplace_back();
            cell.mirrors.emplace_back();
        }
        maker.add(point, candidate.side, candidate.foothold, area);
        owners.push_back(index);
        cell.surfels[index].albedo += response.diffuse * area;
        cell.mirrors[index].tint += response.mirrored * area;
        cell.mirrors[index].roughness += response.roughness * luminance(response.mirrored) * area;
        cell.surfels[index].area += area;
    }
    maker.liftPoints();
    for (size_t i = 0; i < points.size(); ++i) cell.points[owners[i]].push_back(points[i]);
    for (size_t i = 0; i < cell.surfels.size(); ++i) {
        Surfel& surfel = cell.surfels[i];
        for (ShadingPoint& point : cell.points[i]) point.weight /= surfel.area;
        surfel.albedo = surfel.albedo / surfel.area;
        cell.mirrors[i] = settled(cell.mirrors[i], surfel);
        surfel.cellShare = surfel.area * square(cell.density);
    }
    cell.candidates = std::vector<Candidate>();
}

}  // namespace

Surfels::Surfels(const Obstacles& obstacles, CellSizes sizes, bool byMaterial)
    : obstacles_(obstacles), sizes_(std::move(sizes)), spaces_(spacesOf(obstacles.scene)) {
    constexpr size_t kCellsInTask = 64;
    const std::vector<ScatteredPoint> scattered = scatterPoints(obstacles.scene, sizes_);
    std::vector<Cell> cells = sortIntoCells(obstacles, sizes_, spaces_, scattered);
    parallelBlocks(cells.size(), kCellsInTask, [&](size_t begin, size_t end) {
        for (size_t i = begin; i < end; ++i) cluster(cells[i], obstacles, scattered, byMaterial);
    });
    // With room to spare, most searches end at their first slot, which the processor can foresee.
    cells_ = CellTable<Range>(2 * cells.size());
    for (const Cell& cell : cells) {
        cells_[cell.key] = {uint32_t(surfels_.size()), uint32_t(cell.surfels.size())};
        surfels_.insert(surfels_.end(), cell.surfels.begin(), cell.surfels.end());
        mirrors_.insert(mirrors_.end(), cell.mirrors.begin(), cell.mirrors.end());
        for (const std::vector<ShadingPoint>& points : cell.points) {
            points_.insert(points_.end(), points.begin(), points.end());
            firstPoints_.push_back(points_.size());
        }
    }
}

inline uint64_t Surfels::keyOf(uint32_t surface, Vec3 position) const {
    return keyIn(spaces_[surface], position, sizes_.densityAt(surface, position));
}

inline uint32_t Surfels::findIn(Range range, const Foothold& foothold) const {
    const std::span<const Surfel> inCell = std::span(surfels_).subspan(range.first, range.count);
    uint32_t index = firstInSight(inCell, foothold, kJoining, INFINITY, obstacles_);
    if (index == kNoSurfel) index = firstInSight(inCell, foothold, kFinding, kJoining, obstacles_);
    return index == kNoSurfel ? kNoSurfel : range.first + index;
}

/// A sliver of surface in the corner of a cell may have got no point. The cells beside it will have.
uint32_t Surfels::findBeside(const Foothold& foothold) const {
    const float halfCell = 0.5f / sizes_.densityAt(foothold.surface, foothold.position);
    const Frame frame = Frame::around(foothold.normal);
    for (const Vec3 way : {frame.x, -frame.x, frame.y, -frame.y}) {
        const Vec3 place = foothold.position + way * halfCell;
        const uint32_t found = findIn(cells_.find(keyOf(foothold.surface, place)), foothold);
        if (found != kNoSurfel) return found;
    }
    return kNoSurfel;
}

uint32_t Surfels::find(const Foothold& foothold) const {
    Landing landing{foothold};
    find({&landing, 1});
    return landing.surfel;
}

void Surfels::find(std::span<Landing> landings) const {
    constexpr size_t kBatch = 32;
    std::array<uint64_t, kBatch> keys;
    std::array<Range, kBatch> ranges;
    for (size_t first = 0; first < landings.size(); first += kBatch) {
        const std::span batch = landings.subspan(first, std::min(kBatch, landings.size() - first));
        for (size_t i = 0; i < batch.size(); ++i) {
            keys[i] = keyOf(batch[i].foothold.surface, batch[i].foothold.position);
            cells_.prefetch(keys[i]);
        }
        for (size_t i = 0; i < batch.size(); ++i) {
            ranges[i] = cells_.find(keys[i]);
            __builtin_prefetch(surfels_.data() + ranges[i].first);
        }
        for (size_t i = 0; i < batch.size(); ++i) {
            batch[i].surfel = findIn(ranges[i], batch[i].foothold);
            if (batch[i].surfel == kNoSurfel) batch[i].surfel = findBeside(batch[i].foothold);
        }
    }
}

}  // namespace bake
