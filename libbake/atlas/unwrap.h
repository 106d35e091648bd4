// From a surface to flat charts. Triangles with no area are in none.
#pragma once

#include "bake/atlas/chart.h"

namespace bake {

struct UnwrapSettings {
    float scale = 1;           ///< The node's lightmap scale.
    float texelsPerMetre = 1;  ///< About what the charts will get, after scaling; it says which overlaps could show.
    float longestSide = 1;     ///< Charts are cut to this length, after scaling, where their triangles allow.
};

/// Cuts at hard edges, then halves each patch until it lies flat with no fold, no overlap and little stretch.
std::vector<Chart> unwrap(const Surface& surface, const UnwrapSettings& settings);

/// The islands of the surface's own coordinates, three `uvs` for each triangle, each scaled to its area in the world.
std::vector<Chart> islandsOf(const Surface& surface, std::span<const Vec2> uvs, float scale);

/// For each triangle, the lowest one that it is joined to by edges that agree in both position and `uvs`.
std::vector<uint32_t> islandLabels(const Surface& surface, std::span<const Vec2> uvs);

}  // namespace bake
