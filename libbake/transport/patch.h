// What transport is asked to light: small pieces of one side of a surface, or places in free space.
#pragma once

#include <cassert>

#include "bake/light/light_source.h"
#include "bake/trace/obstacles.h"

namespace bake {

constexpr uint32_t kNoSurfel = UINT32_MAX;

struct Patch {
    /// Its light is their mean. Their weights add up to 1.
    std::span<const ShadingPoint> points;
    /// The surfel that it lies on, if any. It stands in where a ray meets no other: it is on the right side of every
    /// wall.
    uint32_t surfel = kNoSurfel;
    bool even = true;  ///< All of its points have the same weight.

    /// The point for sample `index` of a set. Over a uniform `shift`, each comes as often as its weight says.
    const ShadingPoint& pointFor(uint32_t index, float shift) const {
        // One over the plastic number, in 32 bits: its multiples keep clear of a lattice's golden ones.
        constexpr uint32_t kStep = 0xc13fa9a9u;
        assert(!points.empty());
        float u = fraction(unitFloat(index * kStep) + shift);
        if (even) return points[std::min(uint32_t(u * float(points.size())), uint32_t(points.size() - 1))];
        for (const ShadingPoint& point : points) {
            u -= point.weight;
            if (u < 0) return point;
        }
        return points.back();
    }
};

/// The point of a surface that `foothold` stands over, seen from that side.
///
/// On a smooth-shaded surface, rays start from the curved surface that the normals describe (Hanika 2021), so that the
/// triangles do not shade each other along the terminator.
ShadingPoint shadingPointAt(const Obstacles& obstacles, const SurfacePoint& point, Side side, const Foothold& foothold);

}  // namespace bake
