#include "bake/light/glow.h"

#include "bake/trace/foothold.h"

namespace bake {
namespace {

constexpr uint32_t kNotInTree = UINT32_MAX;

std::vector<Emitter> emittersOfAll(const Scene& scene, std::span<const uint32_t> surfaces) {
    std::vector<Emitter> all;
    for (const uint32_t surface : surfaces) std::ranges::copy(emittersOf(scene, surface), std::back_inserter(all));
    return all;
}

/// A triangle that is picked with `probability`, and on it a point evenly, is found with density probability / area.
/// At distance d, a piece of it spans cosine / d^2 times its area in solid angle. `across` is twice the area.
float densityOverDirections(float probability, Vec3 across, Vec3 direction, float distance) {
    constexpr float kLeastProjected = 1e-30f;  // keeps an edge-on triangle's density from being NaN
    return probability * 2 * square(distance) / std::max(std::abs(dot(across, direction)), kLeastProjected);
}

}  // namespace

Glow::Glow(const Scene& scene, std::span<const uint32_t> surfaces, uint32_t layer, float bounce)
    : LightSource({.layer = layer, .extent = Extent::Wide, .bounce = bounce}),
      scene_(scene),
      tree_(scene, emittersOfAll(scene, surfaces)) {
    for (const uint32_t surface : surfaces)
        places_[surface].assign(scene.surfaces[surface].triangles.size(), kNotInTree);
    for (uint32_t place = 0; place < tree_.emitters().size(); ++place) {
        const Emitter& emitter = tree_.emitters()[place];
        places_[emitter.surface][emitter.triangle] = place;
    }
}

Vec3 Glow::emittedAt(const SurfacePoint& point) const {
    const bool opaque = scene_.materials[scene_.surfaces[point.surface].material].alphaMode == AlphaMode::Opaque;
    return emissionAt(scene_, point) * (opaque ? 1 : baseColorAt(scene_, point).w);
}

LightSample Glow::sample(const ShadingPoint& at, Vec2 u) const {
    const EmitterTree::Pick pick = tree_.pick(at.origin, at.normal, u.x);
    if (pick.probability == 0) return {};
    const Emitter& emitter = tree_.emitters()[pick.emitter];
    const Surface& surface = scene_.surfaces[emitter.surface];
    const SurfacePoint point{emitter.surface, emitter.triangle, uniformBarycentrics({pick.rest, u.y})};
    const Vec3 step = positionAt(scene_, point) - at.origin;
    const Vec3 across = areaNormal(surface, emitter.triangle);
    const Side side = dot(across, step) < 0 ? Side::Front : Side::Back;
    if (side == Side::Back && !scene_.isTwoSided(surface)) return {};

    const float distance = length(step);
    const Vec3 direction = step / distance;
    const float density = densityOverDirections(pick.probability, across, direction, distance);
    if (!(density > 0 && at.response(direction) > 0)) return {};
    const Ray ray = rayBetween(at.origin, footholdAt(scene_, point, side).position, at.surface);
    return {ray, direction, emittedAt(point) / density, density, !meets(scene_, at.surface, emitter.surface)};
}

Glimpse Glow::look(const ShadingPoint& from, const Ray& ray, const Hit& hit) const {
    const uint32_t place = places_.at(hit.point.surface)[hit.point.triangle];
    const float probability = place == kNotInTree ? 0 : tree_.probability(place, from.origin, from.normal);
    return {emittedAt(hit.point), densityOverDirections(probability, hit.across, ray.direction, hit.distance)};
}

float Glow::power() const {
    double sum = 0;
    for (const Emitter& emitter : tree_.emitters()) {
        const bool doubleSided = scene_.isTwoSided(scene_.surfaces[emitter.surface]);
        sum += emitter.power * (doubleSided ? 2.0 : 1.0);
    }
    return float(sum);
}

}  // namespace bake
