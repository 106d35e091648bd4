#include "bake/lightmap/texel_sides.h"

#include <bit>

#include "bake/trace/sight_batch.h"

namespace bake {
namespace {

void findFootholds(const Scene& scene, const TexelPoints& texel, TexelSide& side) {
    const SurfacePoint& centre = texel.points[0];
    side.footholds[0] = footholdAt(scene, centre);
    const TriangleFootholds beside(scene, centre, side.footholds[0]);
    for (size_t i = 1; i < size_t(texel.count); ++i) {
        const SurfacePoint& point = texel.points[i];
        const bool sameTriangle = point.surface == centre.surface && point.triangle == centre.triangle;
        side.footholds[i] = sameTriangle ? beside.at(point.barycentrics) : footholdAt(scene, point);
    }
}

/// A wall through a whole texel parts two of its opposite corners, which spares most texels the test of every point.
std::vector<size_t> texelsThatMayBeCut(std::span<const TexelPoints> texels, std::span<const TexelSide> sides,
                                       SightBatch& sight) {
    for (size_t i = 0; i < texels.size(); ++i) {
        if (texels[i].count < kMostTexelPoints) continue;
        sight.queue(sides[i].footholds[1], sides[i].footholds[3]);
        sight.queue(sides[i].footholds[2], sides[i].footholds[4]);
    }
    const std::vector<uint8_t> inSight = sight.trace();
    std::vector<size_t> doubtful;
    size_t next = 0;
    for (size_t i = 0; i < texels.size(); ++i) {
        const bool whole = texels[i].count == kMostTexelPoints;
        const bool open = whole && inSight[next] != 0 && inSight[next + 1] != 0;
        if (whole) next += 2;
        if (!open) doubtful.push_back(i);
    }
    return doubtful;
}

void findPartedPoints(std::span<const size_t> chosen, std::span<const TexelPoints> texels, std::span<TexelSide> sides,
                      SightBatch& sight) {
    for (const size_t i : chosen) {
        for (size_t point = 0; point < size_t(texels[i].count); ++point) {
            if (point != sides[i].first) sight.queue(sides[i].foothold(), sides[i].footholds[point]);
        }
    }
    const std::vector<uint8_t> inSight = sight.trace();
    size_t next = 0;
    for (const size_t i : chosen) {
        sides[i].parted = 0;
        for (size_t point = 0; point < size_t(texels[i].count); ++point) {
            if (point == sides[i].first) continue;
            if (inSight[next] == 0) sides[i].parted |= 1u << point;
            ++next;
        }
    }
}

bool isClearlyMoreBuried(const Foothold& one, const Foothold& other, Gatherer& gatherer) {
    // A few rays find a side's share of back faces to within less than this.
    constexpr float kClearlyMore = 0.3f;
    const auto backShare = [&](const Foothold& at) {
        return gatherer.backShareAt({at.position, at.normal, 1, at.surface});
    };
    const float own = backShare(one);
    return own > kClearlyMore && own - backShare(other) > kClearlyMore;
}

}  // namespace

std::vector<TexelSide> chooseSides(std::span<const TexelPoints> texels, const Obstacles& obstacles,
                                   Gatherer& gatherer) {
    std::vector<TexelSide> sides(texels.size());
    for (size_t i = 0; i < texels.size(); ++i) findFootholds(obstacles.scene, texels[i], sides[i]);
    SightBatch sight(obstacles);
    const std::vector<size_t> doubtful = texelsThatMayBeCut(texels, sides, sight);
    findPartedPoints(doubtful, texels, sides, sight);

    std::vector<size_t> moved;
    for (const size_t i : doubtful) {
        TexelSide& side = sides[i];
        if (side.parted == 0) continue;
        const auto beyond = size_t(std::countr_zero(side.parted));
        if (!isClearlyMoreBuried(side.foothold(), side.footholds[beyond], gatherer)) continue;
        side.first = beyond;
        moved.push_back(i);
    }
    findPartedPoints(moved, texels, sides, sight);
    return sides;
}

}  // namespace bake
