#include "bake/occlusion/visibility.h"

#include <cassert>

namespace bake {
namespace {

/// By the shortest rotation that takes the unit vector `from` to `to`.
Vec3 turnedAlong(Vec3 v, Vec3 from, Vec3 to) {
    // Opposite vectors have no shortest rotation.
    constexpr float kLeastDivisor = 1e-3f;
    const Vec3 sum = from + to;
    return v - sum * (dot(sum, v) / std::max(1 + dot(from, to), kLeastDivisor)) + to * (2 * dot(from, v));
}

/// The share of a ray that gets past a hit at `far` times the greatest distance, from 0 to 1.
float passing(Falloff falloff, float far) {
    const float smooth = far * far * (3 - 2 * far);
    return falloff == Falloff::Smooth ? smooth : falloff == Falloff::Linear ? far : 0;
}

}  // namespace

// A cone of half-angle a has the moments m0 = 2 pi (1 - cos a) and |m1| = pi sin² a. Their ratio gives
// cos a = 2 |m1| / m0 - 1, however dim the light inside it is. Here `open` is m0 / 2 pi, and `first` is m1 / pi.
VisibilityCone fitCone(const VisibilityMoments& moments, Vec3 normal) {
    // Less than this is no more than rounding, and has no direction.
    constexpr float kLeastOpen = 1e-4f;
    // The aperture is steep in the cosine near a full cone, so a rounding error is not let through.
    constexpr float kLeastCosine = 1e-5f;
    constexpr float kLeastDivisor = 1e-6f;
    const float open = saturate(1 - moments.blocked);
    if (open < kLeastOpen) return {normal, 0, 0};
    const Vec3 first = normal * open + moments.lean;
    const float cosine = saturate(length(first) / open - 1);
    VisibilityCone cone{normalize(first, normal), cosine < kLeastCosine ? 1 : std::acos(cosine) / (kPi / 2)};
    // Noise can make the moments too sharp for any cone. One that holds m0 is at least this wide.
    cone.aperture = std::max(cone.aperture, std::acos(1 - open) / (kPi / 2));
    cone.scale = saturate(occlusionOf(moments, normal) / std::max(ambientOcclusion(cone, normal), kLeastDivisor));
    return cone;
}

VisibilityTracer::VisibilityTracer(const Scene& scene, const VisibilitySettings& settings)
    : scene_(scene), obstacles_(scene), falloff_(settings.falloff), rays_(settings.rays) {
    assert(rays_ > 0);
    const float usual = length(bakedBoundsOf(scene).size()) / 10;
    maxDistance_ = settings.maxDistance > 0 ? settings.maxDistance : usual;
    // Enough to clear decals and other faces that nearly coincide with a surface.
    constexpr float kOffsetShare = 1e-3f;
    offset_ = kOffsetShare * std::min(maxDistance_, usual);
    for (uint32_t shift = 0; shift < kShifts; ++shift) {
        for (int ray = 0; ray < rays_; ++ray) {
            directions_.push_back(
                uniformDirection(latticePoint(uint32_t(ray), uint32_t(rays_), latticePoint(shift, kShifts)), 0));
            sums_[shift] += directions_.back();
        }
    }
}

VisibilitySample VisibilityTracer::trace(const SurfacePoint& point, uint64_t seed) const {
    constexpr float kBuriedBelow = 0.05f;
    Random random(seed);
    float escaped = 0;
    VisibilityMoments moments = traceOnce(point, random, escaped);
    // Near the threshold, leaving out the unlucky samples would brighten the rest, so those cases take more rays.
    constexpr int kRoundsInDoubt = 3;
    const int rounds = escaped > 0 && escaped < 2 * kBuriedBelow ? kRoundsInDoubt : 1;
    for (int round = 1; round < rounds; ++round) {
        const VisibilityMoments more = traceOnce(point, random, escaped);
        moments.blocked += more.blocked;
        moments.lean += more.lean;
    }
    return {{moments.blocked / float(rounds), moments.lean / float(rounds)}, escaped < kBuriedBelow * float(rounds)};
}

float VisibilityTracer::traceBatch(std::span<Ray> rays, const Vec3* local, std::span<float, kBatch> visible) const {
    float misses = 0;
    if (falloff_ == Falloff::None) {
        std::array<uint8_t, kBatch> blocked;
        obstacles_.solid.occluded(rays, blocked);
        for (size_t i = 0; i < rays.size(); ++i) {
            visible[i] = float(1 - blocked[i]);
            misses += visible[i] * local[i].z;
        }
    } else {
        obstacles_.solid.shorten(rays);
        // Over whole arrays and with no branch, the compiler does this in vectors.
        std::array<float, kBatch> fars{}, missed;
        for (size_t i = 0; i < rays.size(); ++i) fars[i] = rays[i].reach;
        for (float& far : fars) far /= maxDistance_;
        for (size_t i = 0; i < kBatch; ++i) missed[i] = fars[i] < 1 ? 0 : 1;
        for (size_t i = 0; i < kBatch; ++i) visible[i] = passing(falloff_, fars[i]);
        for (size_t i = 0; i < rays.size(); ++i) misses += missed[i] * local[i].z;
    }
    if (obstacles_.translucent.empty()) return misses;
    for (size_t i = 0; i < rays.size(); ++i) {
        const Ray ray{rays[i].origin, rays[i].direction, maxDistance_, rays[i].viewer};
        if (!(visible[i] > 0)) continue;
        const Hit veil = obstacles_.translucent.intersect(ray);
        if (!veil) continue;
        // All the veils along the ray fade by the distance of the first.
        const float weight = 1 - passing(falloff_, saturate(veil.distance / maxDistance_));
        visible[i] *= 1 - weight * (1 - luminance(obstacles_.translucent.transmittance(ray)));
    }
    return misses;
}

// The moments are the integrals of V and of V d over the hemisphere, where V is the visibility in the direction d. The
// N rays are uniform, with density 1 / 2 pi, so m0 / 2 pi is the mean of V, and m1 / pi is 2 / N times the sum of V d.
VisibilityMoments VisibilityTracer::traceOnce(const SurfacePoint& point, Random& random, float& escaped) const {
    const Vec3 across = areaNormal(scene_.surfaces[point.surface], point.triangle), shading = normalAt(scene_, point);
    const std::vector<bool>& facesAway = scene_.surfaces[point.surface].role.facesAway;
    const float openSide = !facesAway.empty() && facesAway[point.triangle] ? -1 : 1;
    const Vec3 face = normalize(across) * (dot(across, shading) < 0 ? -openSide : openSide);
    // A small triangle lifts its rays less, or they would start above the detail that it is a part of.
    constexpr float kMostLiftOverSize = 0.25f;
    const float lift = std::min(offset_, kMostLiftOverSize * std::sqrt(length(across)));
    const Vec3 origin = positionAt(scene_, point) + face * std::max(footholdAt(scene_, point).offset, lift);
    const Frame around = Frame::around(face);
    const Vec3 side = around.toWorld(directionAt(0, random.uniform()));
    const Frame frame{side, cross(face, side), face};
    const size_t shift = random.below(kShifts);
    const Vec3* local = &directions_[shift * size_t(rays_)];

    Vec3 seen;
    float open = 0;
    std::array<Ray, kBatch> rays;
    std::array<float, kBatch> visible;
    for (size_t first = 0; first < size_t(rays_); first += kBatch) {
        const std::span batch = std::span(rays).first(std::min(kBatch, size_t(rays_) - first));
        for (size_t i = 0; i < batch.size(); ++i)
            batch[i] = {origin, frame.toWorld(local[first + i]), maxDistance_, point.surface};
        // The mean cosine over a hemisphere is a half.
        escaped += 2 * traceBatch(batch, local + first, visible) / float(rays_);
        for (size_t i = 0; i < batch.size(); ++i) {
            seen += local[first + i] * visible[i];
            open += visible[i];
        }
    }
    // Subtracting the rays' own sum, not the exact one, cancels their noise where all or none are blocked.
    const auto count = float(rays_);
    const Vec3 lean = frame.toWorld(seen - sums_[shift] * (open / count)) * (2 / count);
    const Vec3 turned = turnedAlong(lean, face, shading * openSide);
    // A shader mirrors the front's cone to get the back's, so the back's is stored as its mirror image.
    return {1 - open / count, openSide > 0 ? turned : turned - shading * (2 * dot(turned, shading))};
}

}  // namespace bake
