// A line from l through p passes inside a polygon if (a - l) x (b - l) . (p - l) has one sign for all its edges a, b.
// That product is linear in p, and in l. So if it holds for the corners of two boxes, it holds for all their points.
//
// The two triangles of a quad cover its outline from any side, even if it is bent. So the same test serves, as long as
// the plane of each one parts the boxes.
#include "bake/trace/umbra.h"

#include <optional>

namespace bake {
namespace {

/// Both faces of two walls, and a little furniture.
constexpr int kMostTries = 6;

/// A box by its middle, which is taken from the lamp's centre so as to keep its digits in a large world.
struct Extent {
    Vec3 middle, half;

    /// The least that dot(normal, point - through) comes to at any of its points.
    float leastAlong(Vec3 normal, Vec3 through) const { return dot(normal, middle - through) - dot(abs(normal), half); }

    Vec3 corner(size_t i) const {
        return middle + half * Vec3{(i & 1) != 0 ? 1.f : -1.f, (i & 2) != 0 ? 1.f : -1.f, (i & 4) != 0 ? 1.f : -1.f};
    }
};

struct Beam {
    Extent lamp, places;
};

Extent extentOf(const Box& box, Vec3 origin) {
    return {((box.low - origin) + (box.high - origin)) * 0.5f, box.size() * 0.5f};
}

bool parts(const Beam& beam, Vec3 a, Vec3 b, Vec3 c) {
    Vec3 normal = cross(b - a, c - a);
    if (dot(normal, a) < 0) normal = -normal;
    return beam.lamp.leastAlong(-normal, a) > 0 && beam.places.leastAlong(normal, a) > 0;
}

bool passesInside(const Beam& beam, std::span<const Vec3> outline) {
    constexpr size_t kCorners = 8;
    const float turn = dot(cross(outline[0], outline[1]), beam.places.middle) < 0 ? -1 : 1;
    for (size_t corner = 0; corner < kCorners; ++corner) {
        const Vec3 from = beam.lamp.corner(corner);
        Vec3 last = outline.back() - from;
        for (const Vec3 vertex : outline) {
            const Vec3 next = vertex - from;
            if (!(beam.places.leastAlong(cross(last, next) * turn, from) > 0)) return false;
            last = next;
        }
    }
    return true;
}

/// The vertices around two triangles that share an edge. That edge is from the first to the third.
std::optional<std::array<uint32_t, 4>> quadOf(const Triangle& own, const Triangle& other) {
    for (size_t i = 0; i < 3; ++i) {
        for (size_t j = 0; j < 3; ++j) {
            if (own[i] != other[(j + 1) % 3] || own[(i + 1) % 3] != other[j]) continue;
            return std::array{own[i], other[(j + 2) % 3], other[j], own[(i + 2) % 3]};
        }
    }
    return {};
}

bool covers(const Beam& beam, const Surface& surface, uint32_t triangle, Vec3 origin) {
    const auto at = [&](uint32_t vertex) { return surface.positions[vertex] - origin; };
    const Triangle& own = surface.triangles[triangle];
    const std::array corners{at(own[0]), at(own[1]), at(own[2])};
    if (!parts(beam, corners[0], corners[1], corners[2])) return false;
    // Exporters write the halves of a quad one after the other. Before the first, the number wraps around.
    for (const uint32_t other : {triangle - 1, triangle + 1}) {
        const auto quad = other < surface.triangles.size() ? quadOf(own, surface.triangles[other]) : std::nullopt;
        if (!quad) continue;
        const std::array outline{at((*quad)[0]), at((*quad)[1]), at((*quad)[2]), at((*quad)[3])};
        if (parts(beam, outline[0], outline[1], outline[2]) && passesInside(beam, outline)) return true;
    }
    return passesInside(beam, corners);
}

bool stopsEveryRay(const Scene& scene, const Surface& surface) {
    return surface.role.plain() && surface.role.fittings.empty() &&
           scene.materials[surface.material].alphaMode != AlphaMode::Mask;
}

}  // namespace

bool liesInUmbra(const Scene& scene, const Tracer& solid, const Box& lamp, const Box& places) {
    const Vec3 origin = lamp.centre();
    // From the lamp, since the beam is narrowest there.
    Ray ray = rayBetween(origin, places.centre());
    Hit hit = solid.intersect(ray);
    if (!hit) return false;
    const Beam beam{extentOf(lamp, origin), extentOf(places, origin)};
    for (int tries = 0; hit && tries < kMostTries; ++tries) {
        const Surface& surface = scene.surfaces[hit.point.surface];
        if (stopsEveryRay(scene, surface) && covers(beam, surface, hit.point.triangle, origin)) return true;
        ray.origin = footholdAt(scene, hit.point, hit.backFace ? Side::Front : Side::Back).position;
        ray.reach -= hit.distance;
        if (!(ray.reach > 0)) break;
        hit = solid.intersect(ray);
    }
    return false;
}

}  // namespace bake
