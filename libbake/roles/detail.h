// Parts a scene into its detail, and the ground or scenery that is far larger than that.
#pragma once

#include <functional>

#include "bake/roles/pieces.h"
#include "bake/trace/tracer.h"

namespace bake {

struct SceneDetail {
    std::vector<bool> vast;        ///< For each piece.
    std::vector<uint32_t> pieces;  ///< The others, but for backdrops, outlines and further levels of detail.
    Box bounds;                    ///< Around them, a few strays aside.
    double area = 0, vastArea = 0;

    /// The length that all others are measured against.
    float size() const { return length(bounds.size()); }
};

/// `counts` may leave out more surfaces.
SceneDetail findDetail(const Scene& scene, const Pieces& pieces, const Tracer& tracer,
                       const std::function<bool(uint32_t surface)>& counts = {});

/// The first hit along a ray of unit direction that `wanted` accepts. Its distance is from the ray's own origin.
Hit firstHit(const Scene& scene, const Tracer& tracer, Ray ray, const std::function<bool(const Hit&)>& wanted);

}  // namespace bake
