#include "bake/trace/obstacles.h"

namespace bake {

Obstacles::Obstacles(const Scene& source)
    : scene(source), solid(source, Blockers::Solid), translucent(source, Blockers::Translucent) {
    for (const Surface& surface : scene.surfaces) doubleSided_.push_back(scene.isTwoSided(surface));
}

Hit Obstacles::intersect(const Ray& ray) const {
    const Hit wall = solid.intersect(ray);
    Ray nearer = ray;
    nearer.reach = std::min(ray.reach, wall.distance);
    const Hit veil = translucent.intersect(nearer);
    return veil ? veil : wall;
}

Hit Obstacles::frontTwin(const Ray& ray, const Hit& hit) const {
    if (!hit) return hit;
    return solid.holds(hit.point.surface) ? solid.frontTwin(ray, hit) : translucent.frontTwin(ray, hit);
}

bool Obstacles::isVeiled(const Ray& leg) const {
    // Behind a sheet that passes less, the light is too unlike to be shared.
    constexpr float kLeastPassed = 0.5f;
    if (translucent.empty()) return false;
    const Ray ray = rayBetween(leg.origin, leg.origin + leg.direction, leg.viewer);
    return luminance(translucent.transmittance(ray)) < kLeastPassed;
}

bool Obstacles::walled(const Foothold& from, Vec3 to) const {
    if (from.position == to) return false;
    const Ray leg = legOfWay(from, to);
    return solid.occluded(leg) || isVeiled(leg);
}

std::optional<Vec3> Obstacles::apexOfWay(const Foothold& a, const Foothold& b) {
    const Vec3 step = b.position - a.position;
    // How high each stands over the plane of the other's triangle.
    const float lowest = std::min(a.offset + dot(step, a.normal), b.offset - dot(step, b.normal));
    if (lowest > std::min(a.offset, b.offset) / 2) return {};
    const float bulge = std::max(a.offset, b.offset) - lowest;
    return a.position + step * 0.5f + normalize(a.normal + b.normal) * bulge;
}

bool Obstacles::inSight(const Foothold& a, const Foothold& b) const {
    const std::optional<Vec3> apex = apexOfWay(a, b);
    return apex ? !walled(a, *apex) && !walled(b, *apex) : !walled(a, b.position);
}

bool Obstacles::connected(const Foothold& a, const Foothold& b) const {
    if (inSight(a, b)) return true;
    // Up from each, leaning toward its own normal so as to clear the side of a fold, and then across.
    const float distance = length(b.position - a.position);
    const Vec3 up = normalize(a.normal + b.normal, a.normal);
    for (const float height : {distance / 4, distance}) {
        Foothold overA = a;
        overA.position += normalize(a.normal + up) * height;
        const Vec3 overB = b.position + normalize(b.normal + up) * height;
        if (!walled(overA, overB) && !walled(a, overA.position) && !walled(b, overB)) return true;
    }
    return false;
}

}  // namespace bake
