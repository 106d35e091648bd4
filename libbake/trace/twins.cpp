#include "bake/trace/twins.h"

#include "bake/trace/translucency.h"

namespace bake {
namespace {

/// The cosine under which two triangles face opposite ways.
constexpr float kOpposite = -0.99f;

/// The weights of a triangle's second and third corners, for the point of its plane that is nearest to `place`.
Vec2 barycentricsNear(const Surface& surface, uint32_t triangle, Vec3 place) {
    const auto& [a, b, c] = surface.triangles[triangle];
    const Vec3 across = areaNormal(surface, triangle);
    const Vec3 step = place - surface.positions[a];
    const float second = dot(cross(step, surface.positions[c] - surface.positions[a]), across);
    const float third = dot(cross(surface.positions[b] - surface.positions[a], step), across);
    return Vec2{second, third} / dot(across, across);
}

Box boundsOfTriangle(const Surface& surface, uint32_t triangle) {
    Box bounds;
    for (const uint32_t vertex : surface.triangles[triangle]) bounds.add(surface.positions[vertex]);
    return bounds;
}

/// Whether a triangle comes within `tolerance` of the plane that a foothold stands on.
bool touchesPlane(const Surface& surface, uint32_t triangle, const Foothold& plane, float tolerance) {
    float lowest = INFINITY;
    float highest = -INFINITY;
    for (const uint32_t vertex : surface.triangles[triangle]) {
        const float height = dot(surface.positions[vertex] - plane.position, plane.normal);
        lowest = std::min(lowest, height);
        highest = std::max(highest, height);
    }
    return lowest < tolerance && highest > -tolerance;
}

}  // namespace

TwinFinder::TwinFinder(const Scene& scene, bool byRole, Search search)
    : scene_(scene), byRole_(byRole), search_(std::move(search)), known_(scene.surfaces.size()) {}

void TwinFinder::add(uint32_t surface) {
    const Surface& mesh = scene_.surfaces[surface];
    if (!scene_.isTwoSided(mesh)) known_[surface] = std::vector<std::atomic<Twin>>(mesh.triangles.size());
}

/// False only if no triangle that faces the other way lies in this one's plane, and overlaps its bounds.
bool TwinFinder::mayTouchOpposite(uint32_t surface, uint32_t triangle) const {
    // A long triangle has much around it. Past this many, asking for each ray is cheaper.
    constexpr int kMostLooks = 4096;
    // A hit's offset also grows with its ray's length.
    constexpr float kOffsets = 8;
    const Foothold own = footholdAt(scene_, {surface, triangle, {1 / 3.f, 1 / 3.f}});
    const Box bounds = boundsOfTriangle(scene_.surfaces[surface], triangle);
    const float tolerance = kOffsets * own.offset;
    int looks = 0;
    bool found = false;
    search_(bounds.centre(), length(bounds.size()) / 2 + tolerance, [&](uint32_t index, uint32_t other) {
        ++looks;
        const Surface& mesh = scene_.surfaces[index];
        const Box around = boundsOfTriangle(mesh, other);
        const bool overlaps = maxComponent(max(around.low - bounds.high, bounds.low - around.high)) <= tolerance;
        if (overlaps && dot(normalize(areaNormal(mesh, other), {}), own.normal) < kOpposite)
            found |= touchesPlane(mesh, other, own, tolerance);
        found |= looks > kMostLooks;
        return found;
    });
    return found;
}

/// Looks once at what lies around a triangle, so that most rays which meet its back need not.
bool TwinFinder::mayHaveTwin(const SurfacePoint& point) {
    if (known_[point.surface].empty()) return false;
    std::atomic<Twin>& known = known_[point.surface][point.triangle];
    if (known.load(std::memory_order_relaxed) == Twin::Unknown) {
        const bool found = mayTouchOpposite(point.surface, point.triangle);
        known.store(found ? Twin::Maybe : Twin::None, std::memory_order_relaxed);
    }
    return known.load(std::memory_order_relaxed) == Twin::Maybe;
}

Hit TwinFinder::frontOf(const Ray& ray, const Hit& hit) {
    if (!hit.backFace || !mayHaveTwin(hit.point)) return hit;
    const Foothold behind = footholdOfHit(ray, hit);
    const Vec3 place = ray.origin + ray.direction * hit.distance;
    Hit twin = hit;
    const auto tryTriangle = [&](uint32_t index, uint32_t triangle) {
        if (!twin.backFace) return true;
        const Surface& surface = scene_.surfaces[index];
        const Vec3 across = areaNormal(surface, triangle);
        if (!(dot(across, ray.direction) < 0)) return false;
        const Vec3 normal = normalize(across);
        const Vec3 corner = surface.positions[surface.triangles[triangle][0]];
        if (-dot(normal, behind.normal) > kOpposite) return false;
        if (std::abs(dot(place - corner, normal)) > behind.offset) return false;
        const SurfacePoint point{index, triangle, barycentricsNear(surface, triangle, place)};
        const Vec2 weights = point.barycentrics;
        if (!(weights.x >= 0 && weights.y >= 0 && weights.x + weights.y <= 1)) return false;
        if (isInHole(scene_, point) || (byRole_ && !meets(scene_, ray.viewer, index))) return false;
        twin = {point, hit.distance, false, across};
        return true;
    };
    // By reference, or the Visit would allocate for every ray.
    search_(place, behind.offset, std::cref(tryTriangle));
    return twin;
}

}  // namespace bake
