#include "bake/roles/pieces.h"

#include <cassert>

#include "bake/atlas/weld.h"
#include "bake/core/disjoint_sets.h"
#include "bake/core/parallel.h"
#include "bake/format/error.h"

namespace bake {
namespace {

/// Triangles that meet at more than 32 degrees are two faces.
constexpr float kSmoothCosine = 0.85f;

std::vector<Triangle> weldedTriangles(const Surface& surface) {
    const std::vector<uint32_t> welded =
        weld(surface.positions, weldTolerance(surface.positions), [](uint32_t, uint32_t) { return true; });
    std::vector<Triangle> triangles = surface.triangles;
    for (Triangle& triangle : triangles) triangle = {welded[triangle[0]], welded[triangle[1]], welded[triangle[2]]};
    return triangles;
}

DisjointSets joinedAtCorners(const Surface& surface) {
    const std::vector<Triangle> triangles = weldedTriangles(surface);
    DisjointSets sets(triangles.size());
    std::vector<uint32_t> firstUser(surface.positions.size(), kInNone);
    for (uint32_t triangle = 0; triangle < triangles.size(); ++triangle) {
        for (const uint32_t vertex : triangles[triangle]) {
            if (firstUser[vertex] == kInNone) firstUser[vertex] = triangle;
            sets.join(firstUser[vertex], triangle);
        }
    }
    return sets;
}

DisjointSets joinedSmoothly(const Surface& surface) {
    // A sheet and its flipped copy give an edge four triangles. With more, it is a joint and no part of a face.
    constexpr size_t kMostAtEdge = 4;
    const std::vector<Triangle> triangles = weldedTriangles(surface);
    std::vector<Vec3> normals(triangles.size());
    for (uint32_t i = 0; i < normals.size(); ++i) normals[i] = normalize(areaNormal(surface, i), {});
    DisjointSets sets(triangles.size());
    forEachSharedEdge(triangles, [&](std::span<const uint32_t> edges) {
        if (edges.size() > kMostAtEdge) return;
        for (const uint32_t a : edges) {
            for (const uint32_t b : edges) {
                const bool opposed = vertexAt(triangles, a) != vertexAt(triangles, b);
                if (a < b && opposed && dot(normals[a / 3], normals[b / 3]) > kSmoothCosine) sets.join(a / 3, b / 3);
            }
        }
    });
    return sets;
}

Partition partitionOf(const Scene& scene, DisjointSets (*join)(const Surface&)) {
    std::vector<std::vector<Region>> bySurface(scene.surfaces.size());
    parallelFor(bySurface.size(), [&](size_t index) {
        const Surface& surface = scene.surfaces[index];
        if (!scene.takesPart(surface)) return;
        for (std::vector<uint32_t>& triangles : join(surface).groups()) {
            std::erase_if(triangles, [&](uint32_t triangle) { return !(length(areaNormal(surface, triangle)) > 0); });
            if (!triangles.empty()) bySurface[index].emplace_back(scene, uint32_t(index), std::move(triangles));
        }
    });
    Partition partition{joined(std::move(bySurface))};
    for (const Surface& surface : scene.surfaces) partition.ofTriangle.emplace_back(surface.triangles.size(), kInNone);
    for (uint32_t index = 0; index < partition.all.size(); ++index) {
        const Region& region = partition.all[index];
        for (const uint32_t triangle : region.triangles) partition.ofTriangle[region.surface][triangle] = index;
    }
    return partition;
}

}  // namespace

Region::Region(const Scene& scene, uint32_t ofSurface, std::vector<uint32_t> ofTriangles)
    : surface(ofSurface), triangles(std::move(ofTriangles)) {
    const Surface& mesh = scene.surfaces[surface];
    double total = 0;
    runningAreas.reserve(triangles.size());
    for (const uint32_t triangle : triangles) {
        const Vec3 across = areaNormal(mesh, triangle) / 2;
        facing += across;
        total += length(across);
        runningAreas.push_back(float(total));
        for (const uint32_t vertex : mesh.triangles[triangle]) bounds.add(mesh.positions[vertex]);
    }
    area = float(total);
    if (area > 0) facing = facing / area;
}

SurfacePoint Region::pointAt(uint32_t index, uint32_t count, Random& random) const {
    assert(area > 0 && index < count);
    // The golden ratio spreads the first few as well as all of them, for callers that stop early.
    const float along = fraction(latticePoint(index, count).y + random.uniform() / float(count));
    const auto found = std::ranges::upper_bound(runningAreas, along * area);
    const size_t place = std::min(size_t(found - runningAreas.begin()), triangles.size() - 1);
    return {surface, triangles[place], uniformBarycentrics(random.uniform2())};
}

uint64_t Region::seed() const {
    constexpr float kSteps = 7.3f;  // coarse, and off round numbers, so that rounding seldom changes a step
    uint64_t seed = triangles.size();
    for (int axis = 0; axis < 3; ++axis) {
        seed = mixBits(seed + uint64_t(std::lround(kSteps * facing[axis])));
        seed = mixBits(seed + uint64_t(std::llround(bounds.centre()[axis] / size() * kSteps)));
    }
    return seed;
}

Pieces::Pieces(const Scene& scene) : Partition(partitionOf(scene, joinedAtCorners)) {}

Faces::Faces(const Scene& scene) : Partition(partitionOf(scene, joinedSmoothly)) {}

Region wholeOf(const Scene& scene, uint32_t surface) {
    const Surface& mesh = scene.surfaces[surface];
    std::vector<uint32_t> triangles;
    for (uint32_t triangle = 0; triangle < mesh.triangles.size(); ++triangle) {
        if (length(areaNormal(mesh, triangle)) > 0) triangles.push_back(triangle);
    }
    return {scene, surface, std::move(triangles)};
}

std::string nameOf(const Scene& scene, uint32_t node) {
    for (int at = int(node); at >= 0; at = scene.nodes[size_t(at)].parent) {
        if (!scene.nodes[size_t(at)].name.empty()) return scene.nodes[size_t(at)].name;
    }
    return concat("node ", node);
}

}  // namespace bake
