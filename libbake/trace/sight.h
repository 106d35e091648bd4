// Points just off a surface, and whether anything stands between two of them.
#pragma once

#include "bake/trace/tracer.h"

namespace bake {

struct Foothold {
    Vec3 position;  ///< Tracer::offset() in front of the surface.
    Vec3 normal;    ///< The triangle's own, on that side.
};

inline Foothold footholdAt(const Scene& scene, const Tracer& tracer, const SurfacePoint& point, bool back = false) {
    const Vec3 normal = normalize(areaNormal(scene.surfaces[point.surface], point.triangle)) * (back ? -1.0f : 1.0f);
    return {positionAt(scene, point) + normal * tracer.offset(), normal};
}

/// Where a ray landed, on the side that it came from. It reads no vertices, which would miss the cache.
inline Foothold footholdAt(const Tracer& tracer, const Ray& ray, const Hit& hit) {
    const Vec3 normal =
        hit.across * ((hit.backFace ? -1 : 1) / std::sqrt(std::max(dot(hit.across, hit.across), 1e-37f)));
    return {ray.origin + ray.direction * hit.distance + normal * tracer.offset(), normal};
}

/// Whether one can walk between two nearby points without passing through a surface. Where the ground between them
/// bulges, the way leads over it.
inline bool inSight(const Tracer& tracer, const Foothold& a, const Foothold& b) {
    const Vec3 step = b.position - a.position;
    const float bulge = std::max(-dot(step, a.normal), dot(step, b.normal));
    if (bulge < tracer.offset() / 2) return step == Vec3{} || !tracer.occluded(Ray{a.position, step, 1});
    const Vec3 apex = a.position + step * 0.5f + normalize(a.normal + b.normal) * bulge;
    return !tracer.occluded(Ray{a.position, apex - a.position, 1}) &&
           !tracer.occluded(Ray{b.position, apex - b.position, 1});
}

}  // namespace bake
