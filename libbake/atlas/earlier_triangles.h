// Finds the triangles of a scene again in an earlier bake of it.
#pragma once

#include "bake/scene/scene.h"

namespace bake {

struct TriangleId {
    static constexpr uint32_t kNone = UINT32_MAX;
    uint32_t surface = kNone, triangle = 0;

    explicit operator bool() const { return surface != kNone; }
};

/// For each surface, one for each of its triangles.
using TriangleMap = std::vector<std::vector<TriangleId>>;

/// For each triangle of `scene`, the one of `earlier` with the same corners, if there is one. Its node has the same
/// name, and may have been moved or turned, but not scaled. No two get the same one.
TriangleMap findEarlierTriangles(const Scene& scene, const Scene& earlier);

}  // namespace bake
