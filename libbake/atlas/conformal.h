#pragma once

#include "bake/scene/scene.h"

namespace bake {

/// The least-squares conformal map (Levy et al. 2002) of a connected mesh that uses all its vertices. Two vertices far
/// apart stay where `guess` has them. Empty if there is no solution.
std::vector<Vec2> conformalMap(std::span<const Vec3> positions, std::span<const Triangle> triangles,
                               std::span<const Vec2> guess);

}  // namespace bake
