#include "bake/trace/lamp_shape.h"

#include "bake/core/circle.h"
#include "bake/core/sampling.h"
#include "bake/trace/umbra.h"

namespace bake {
namespace {

/// A lamp is often set right on a wall or a ceiling, which must not hide it. So rays stop short by this share of their
/// length: enough for those that graze that surface at a hundredth of a radian.
constexpr float kMountingShare = 0x1p-15f;

/// A pressed ball stops this share of the way to the wall, so that rays to it do not graze the wall.
constexpr float kPressedShare = 0.9f;

/// The direction to point `u` of a disc that has this sine as its angular radius.
Vec3 towardsDisc(Vec3 middle, float sine, Vec2 u) {
    const float ring = std::min(sine, 1.0f) * std::sqrt(u.x);
    const Vec2 around = onCircle(u.y);
    const Vec3 local{ring * around.x, ring * around.y, std::sqrt(saturate(1 - square(ring)))};
    return Frame::around(middle).toWorld(local);
}

}  // namespace

LampShape::LampShape(const Light& light, const Obstacles& obstacles, uint32_t index)
    : obstacles_(&obstacles),
      index_(index),
      directional_(light.type == LightType::Directional),
      centre_(directional_ ? -light.direction : light.position),
      radius_(light.radius) {
    if (directional_ || radius_ == 0) return;
    // A foothold with no normal stands on no ground, so that everything around it counts.
    crowded_ = obstacles.clearance({centre_}, radius_) < radius_;
    if (crowded_) findFitting();
}

// Peels off one shell after another, for as long as the centre is shut in by what lies within the ball.
void LampShape::findFitting() {
    constexpr uint32_t kLooks = 256;
    constexpr int kMostShells = 8;
    // The corner of a room hides at most seven eighths of all directions.
    constexpr float kShutIn = 0.9f;
    // The corners of a shell lie a little beyond the farthest place that was seen.
    constexpr float kBeyondSeen = 1.1f;
    for (int shell = 0; shell < kMostShells; ++shell) {
        uint32_t stopped = 0;
        float farthest = 0;
        for (uint32_t i = 0; i < kLooks; ++i) {
            const float extent = extentAlong(uniformDirection(latticePoint(i, kLooks), -1), radius_);
            if (extent == radius_) continue;
            ++stopped;
            farthest = std::max(farthest, extent / kPressedShare);
        }
        if (float(stopped) < kShutIn * kLooks) return;
        fitting_ = std::min(kBeyondSeen * farthest, radius_);
    }
}

float LampShape::extentAlong(Vec3 outward, float limit) const {
    const float start = fitting_ + roundingAt(centre_);
    if (!crowded_ || start >= limit) return limit;
    const Hit wall = obstacles_->intersect({centre_ + outward * start, outward, limit - start, kNobody, index_});
    return wall ? start + kPressedShare * wall.distance : limit;
}

inline Ray LampShape::rayToCentre(Vec3 origin) const {
    Ray ray = rayBetween(origin, centre_);
    ray.reach -= fitting_ + roundingAt(centre_) + kMountingShare * ray.reach;
    return ray;
}

Ray LampShape::aim(Vec3 origin, Vec2 u) const {
    if (directional_) return {origin, radius_ > 0 ? towardsDisc(centre_, radius_, u) : centre_};
    if (radius_ == 0) return rayToCentre(origin);
    const float distance = length(centre_ - origin);
    if (distance <= radius_) return rayToCentre(origin);
    // The ray passes the centre at radius * sqrt(u.x), so it enters the ball radius * sqrt(1 - u.x) before that.
    const float inverse = 1 / distance;
    const Vec3 direction = towardsDisc((centre_ - origin) * inverse, radius_ * inverse, u);
    const float entry = dot(centre_ - origin, direction) - radius_ * std::sqrt(saturate(1 - u.x));
    if (!crowded_) return {origin, direction, entry};
    const Vec3 outward = normalize(origin + direction * entry - centre_);
    return rayBetween(origin, centre_ + outward * extentAlong(outward, radius_));
}

bool LampShape::isHiddenFrom(const Box& places) const {
    if (directional_) return false;
    // Rays end within the ball, or short of it by their mounting share. This is twice as far.
    const float farthest = length(places.centre() - centre_) + length(places.size());
    const Vec3 ends = Vec3::all(radius_ + 2 * (roundingAt(centre_) + kMountingShare * farthest));
    return liesInUmbra(obstacles_->scene, obstacles_->solid, {centre_ - ends, centre_ + ends}, places);
}

Ray LampShape::rayOut(Vec3 direction, Vec3 aside) const {
    const Vec3 outward = normalize(aside);
    const Vec3 start = centre_ + outward * extentAlong(outward, length(aside));
    // From a start beside the fitting, or from its edge.
    const float inFitting = std::sqrt(std::max(square(fitting_) - dot(aside, aside), 0.0f));
    return {start + direction * (inFitting + 4 * roundingAt(centre_)), direction, INFINITY, kNobody, index_};
}

}  // namespace bake
