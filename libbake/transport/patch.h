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

/// Appends shading points to a list.
///
/// On a smooth-shaded surface, rays start from the curved surface that the normals describe (Hanika 2021), so that the
/// triangles do not shade each other along the terminator.
class ShadingPointMaker {
public:
    ShadingPointMaker(const Obstacles& obstacles, std::vector<ShadingPoint>& points)
        : obstacles_(obstacles), points_(points) {}

    /// The point of a surface that `foothold` stands over, seen from that side.
    void add(const SurfacePoint& point, Side side, const Foothold& foothold, float weight);

    /// Says that the points since the last call are those of one texel. If its first few have room, so have the rest.
    void endTexel();

    /// Moves the points that were added onto the curved surface, where nothing is in the way. Call it after the last.
    void liftPoints();

private:
    /// Of the last point's triangle, which is mostly the next one's too.
    struct Corners {
        uint32_t surface = kNobody, triangle = 0;
        std::array<Vec3, 3> positions, normals;
        bool hasNormals = false;
        bool flat = false;  ///< The three normals are the same.
    };
    struct Lift {
        size_t point;
        Ray upward;         ///< Its reach is the height.
        size_t scouts = 0;  ///< Where those of its texel start in the list, if it is not one of them.
        bool followsScouts = false;
        bool hasRoom = true;
    };

    void readCorners(const SurfacePoint& point);
    void findRoom(std::span<const size_t> lifts);

    const Obstacles& obstacles_;
    std::vector<ShadingPoint>& points_;
    Corners corners_;
    std::vector<Lift> lifts_;
    size_t texelStart_ = 0;  ///< In that list.
};

}  // namespace bake
