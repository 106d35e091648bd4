// From what is known of a surface's triangles to the triangles that it should have.
#pragma once

#include "bake/gltf/remesh.h"
#include "bake/roles/nearness.h"
#include "bake/roles/needs.h"

namespace bake {

struct TriangleUse {
    bool front = true, back = false;  ///< The sides that get light of their own: at least one.
    FaceNeeds need;
    bool vast = false;  ///< Its need follows the distance from the detail, and it may be split for that.
};

struct SurfacePlan {
    Remesh remesh;
    std::vector<float> needsOfSingle;  ///< One for each of Remesh::single.
    std::vector<float> needsOfPaired;  ///< For the fronts of Remesh::paired, and then for their backs.
    bool backUnseen = false;           ///< No back of the single triangles can be seen.

    bool changes() const {
        return !remesh.midpoints.empty() || !remesh.paired.empty() || std::ranges::count(remesh.turned, true) > 0;
    }
};

/// `uses` has one for each of the surface's triangles.
SurfacePlan planSurface(const Surface& surface, std::span<const TriangleUse> uses, const Nearness& nearness);

}  // namespace bake
