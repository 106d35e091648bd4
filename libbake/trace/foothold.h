// Points just off a surface, from which rays can start without meeting that surface again.
//
// How far off follows the place and its own triangle, never the scene: one far object must not lift every ray over the
// thin walls and low gaps beside it.
#pragma once

#include "bake/trace/ray.h"

namespace bake {

/// Sixteen to thirty-two units in the last place of a float: more than a transform and an intersection lose together.
constexpr float kRoundingShare = 0x1p-19f;

/// How far rounding can have moved a point with these coordinates.
inline float roundingAt(Vec3 position) { return kRoundingShare * maxComponent(abs(position)); }

enum class Side : uint8_t { Front, Back };

/// What turns a front's normal into that side's.
constexpr float signOf(Side side) { return side == Side::Front ? 1 : -1; }

inline Side sideOf(const Hit& hit) { return hit.backFace ? Side::Back : Side::Front; }

struct Foothold {
    Vec3 position;     ///< `offset` off the surface.
    Vec3 normal;       ///< The triangle's own, on that side.
    float offset = 0;  ///< More than rounding can move the surface here.
    uint32_t surface = kNobody;
};

/// The offset covers three errors. The point's own coordinates are rounded. So are those of the corners, of which only
/// the part along the normal moves the plane: level ground may be kilometres wide and still lie exactly at its height.
/// And a triangle through the origin needs some offset too, for which its size stands in.
inline Foothold footholdAt(const Scene& scene, const SurfacePoint& point, Side side = Side::Front) {
    constexpr float kShareOfSize = 1 / 16.0f;
    const Surface& surface = scene.surfaces[point.surface];
    const auto& [a, b, c] = surface.triangles[point.triangle];
    const Vec3 farthest = max(abs(surface.positions[a]), max(abs(surface.positions[b]), abs(surface.positions[c])));
    const Vec3 normal = normalize(areaNormal(surface, point.triangle)) * signOf(side);
    const Vec3 position = positionAt(scene, point);
    const float ofCorners = std::max(dot(abs(normal), farthest), kShareOfSize * maxComponent(farthest));
    const float offset = std::max(roundingAt(position), kRoundingShare * ofCorners);
    return {position + normal * offset, normal, offset, point.surface};
}

/// The same, in less time, for further points of the triangle and side that `known` stands on.
class TriangleFootholds {
public:
    TriangleFootholds(const Scene& scene, const SurfacePoint& point, const Foothold& known) : known_(known) {
        const Surface& surface = scene.surfaces[point.surface];
        const auto& [a, b, c] = surface.triangles[point.triangle];
        corner_ = surface.positions[a];
        toSecond_ = surface.positions[b] - corner_;
        toThird_ = surface.positions[c] - corner_;
    }

    Foothold at(Vec2 barycentrics) const {
        const Vec3 position = corner_ + toSecond_ * barycentrics.x + toThird_ * barycentrics.y;
        const float offset = std::max(known_.offset, roundingAt(position));
        return {position + known_.normal * offset, known_.normal, offset, known_.surface};
    }

private:
    Foothold known_;
    Vec3 corner_, toSecond_, toThird_;
};

/// Where a ray landed, on the side that it came from. It reads no vertices, which would miss the cache, so the
/// triangle's size comes from its area, and the point also has the error of the ray's whole way. To go on from a hit,
/// take the exact foothold above.
inline Foothold footholdOfHit(const Ray& ray, const Hit& hit) {
    constexpr float kShareOfSize = 1 / 4.0f;
    constexpr float kLeastSquare = 1e-37f;  // keeps a needle's normal finite
    const float twiceArea = std::sqrt(std::max(dot(hit.across, hit.across), kLeastSquare));
    const Vec3 normal = hit.across * (signOf(sideOf(hit)) / twiceArea);
    const Vec3 position = ray.origin + ray.direction * hit.distance;
    const float ofWay = std::max(hit.distance, kShareOfSize * std::sqrt(twiceArea));
    const float offset = std::max(roundingAt(position), kRoundingShare * ofWay);
    return {position + normal * offset, normal, offset, hit.point.surface};
}

/// A ray of unit direction between two points that are both off their surfaces. It stops short by the error that its
/// direction gathers on the way.
inline Ray rayBetween(Vec3 from, Vec3 to, uint32_t viewer = kNobody) {
    const float distance = length(to - from);
    if (!(distance > 0)) return {from, {0, 0, 1}, 0};
    return {from, (to - from) * (1 / distance), distance * (1 - 2 * kRoundingShare), viewer};
}

}  // namespace bake
