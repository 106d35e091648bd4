// The shapes that roles are judged by. An exporter may merge a whole level into one mesh, or cut a box into six, so a
// node says little about what is one thing.
#pragma once

#include <string>

#include "bake/core/sampling.h"
#include "bake/scene/surface_point.h"

namespace bake {

constexpr uint32_t kInNone = UINT32_MAX;

/// Triangles of one surface, from which points can be drawn evenly.
struct Region {
    uint32_t surface = 0;
    std::vector<uint32_t> triangles;
    std::vector<float> runningAreas;  ///< One for each triangle.
    Box bounds;
    float area = 0;
    Vec3 facing;  ///< The mean of the triangles' normals, by area. Its length is 1 only if the region is flat.

    Region(const Scene& scene, uint32_t ofSurface, std::vector<uint32_t> ofTriangles);

    float size() const { return length(bounds.size()); }
    /// Point `index` of `count` that are spread evenly over it.
    SurfacePoint pointAt(uint32_t index, uint32_t count, Random& random) const;
    /// Depends on the region's shape, and not on the scene's unit or on where the region stands in the file.
    uint64_t seed() const;
};

/// Regions that divide the triangles with an area, of the surfaces that take part.
struct Partition {
    std::vector<Region> all;
    std::vector<std::vector<uint32_t>> ofTriangle;  ///< For each surface: into `all`, or kInNone.

    uint32_t indexAt(const SurfacePoint& point) const { return ofTriangle[point.surface][point.triangle]; }
};

/// Triangles that hang together.
struct Pieces : Partition {
    explicit Pieces(const Scene& scene);
};

/// Triangles that go on smoothly from one another, and agree on which side is the front.
using Face = Region;
struct Faces : Partition {
    explicit Faces(const Scene& scene);
};

/// All the triangles of a surface.
Region wholeOf(const Scene& scene, uint32_t surface);

/// How messages and reports name a node: by its own name, or else an ancestor's or its number.
std::string nameOf(const Scene& scene, uint32_t node);
inline std::string nameOf(const Scene& scene, const Surface& surface) { return nameOf(scene, surface.node); }

}  // namespace bake
