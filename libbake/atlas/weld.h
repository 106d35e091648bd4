// The connections that a mesh's indices leave out.
#pragma once

#include <functional>

#include "bake/scene/scene.h"

namespace bake {

constexpr uint32_t kNoEdge = UINT32_MAX;

/// For each position, the first one within `tolerance` of it that is also `alike`.
std::vector<uint32_t> weld(std::span<const Vec3> positions, float tolerance,
                           const std::function<bool(uint32_t, uint32_t)>& alike);

/// A distance that only rounding could put between two of these positions.
float weldTolerance(std::span<const Vec3> positions);

/// Edge 3 t + c runs from corner c of triangle t to the next. Calls `visit` with the edges that join each pair of
/// vertices, whichever way they run, in rising order.
void forEachSharedEdge(std::span<const Triangle> triangles,
                       const std::function<void(std::span<const uint32_t>)>& visit);

/// The corner at which an edge ends.
constexpr uint32_t nextCorner(uint32_t corner) { return corner % 3 == 2 ? corner - 2 : corner + 1; }

inline uint32_t vertexAt(std::span<const Triangle> triangles, uint32_t corner) {
    return triangles[corner / 3][corner % 3];
}

}  // namespace bake
