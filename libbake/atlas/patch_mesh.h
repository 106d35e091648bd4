// A surface as the unwrapper sees it: triangles, and the edges that a chart may cross.
#pragma once

#include "bake/atlas/weld.h"

namespace bake {

/// Triangles that hang together.
using TrianglePatch = std::vector<uint32_t>;

struct PatchMesh {
    /// Light is smooth across an edge unless the normals jump there, or a third face stands on it.
    explicit PatchMesh(const Surface& surface);

    const std::vector<Vec3>& positions;
    std::vector<Triangle> triangles;  ///< With welded vertices.
    std::vector<Vec3> normals;
    std::vector<float> areas;      ///< 0 for a degenerate triangle.
    std::vector<uint32_t> across;  ///< For each edge, the neighbour's edge if light is smooth there, or kNoEdge.

    double areaOf(const TrianglePatch& patch) const;
    /// Weighted by area, and so shorter than 1 where the patch is curved.
    Vec3 meanNormal(const TrianglePatch& patch) const;
    /// The place in a sorted patch of the triangle across an edge, or kNoEdge.
    uint32_t neighbourIn(const TrianglePatch& patch, uint32_t edge) const;
    /// The connected parts of a sorted patch. Triangles with different `sides`, if it is given, are not connected.
    std::vector<TrianglePatch> pieces(const TrianglePatch& patch, const std::vector<bool>& sides = {}) const;
    /// At least two pieces of a patch with several triangles: cut by facing if it is strongly curved, else by place.
    std::vector<TrianglePatch> split(const TrianglePatch& patch) const;
};

}  // namespace bake
