// Whether the gaps between the charts of a given atlas keep their light apart.
#pragma once

#include <optional>

#include "bake/scene/scene.h"

namespace bake {

/// The outlines of an atlas's charts, which must not overlap.
///
/// Triangles that touch in the atlas at a place where they also touch in space are one chart, whether or not they share
/// a vertex or a surface. Triangles with no area are in none.
class Gutters {
public:
    Gutters(const Scene& scene, const CornerUvs& uvs);

    /// How many texels get weight from bilinear lookups in more than one chart, in an atlas of this side.
    size_t sharedTexels(int size) const;

    /// The first power of two above `size` at which no texel is shared. None if that is past the limit.
    std::optional<int> nextSoundSize(int size) const;

    struct Edge {
        std::array<Vec2, 2> uvs;
        std::array<Vec3, 2> positions;
        uint32_t chart = 0;
    };

private:
    std::vector<Edge> outlines_;
};

}  // namespace bake
