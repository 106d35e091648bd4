#include "bake/light/mixed.h"

#include "bake/core/parallel.h"
#include "bake/format/error.h"
#include "bake/roles/pieces.h"

namespace bake {
namespace {

bool meet(const Box& a, const Box& b) {
    return a.empty() || b.empty() || (maxComponent(a.low - b.high) < 0 && maxComponent(b.low - a.high) < 0);
}

/// Around where nearly all of a lamp's light lands. What a door lets into the next room is left outside, and baked.
Box reachOf(const Obstacles& obstacles, uint32_t index) {
    constexpr uint32_t kLooks = 1024;
    constexpr float kLeftOutside = 0.02f;
    // The box fades over its outer tenth, which must lie beyond the walls.
    constexpr float kMargin = 0.13f;
    const Light& light = obstacles.scene.lights[index];
    if (light.type == LightType::Directional) return {};
    const LampShape shape(light, obstacles, index);
    const Frame frame = Frame::around(light.direction);
    const float leastCosine = light.type == LightType::Spot ? std::cos(light.outerConeAngle) : -1;
    std::vector<Vec3> landings;
    for (uint32_t i = 0; i < kLooks; ++i) {
        const Ray ray = shape.rayOut(frame.toWorld(uniformDirection(latticePoint(i, kLooks), leastCosine)), {});
        const Hit hit = obstacles.solid.intersect(ray);
        if (hit && hit.distance < light.range) landings.push_back(ray.origin + ray.direction * hit.distance);
    }
    Box box;
    box.add(light.position);
    for (int axis = 0; axis < 3; ++axis) {
        if (landings.empty()) break;
        std::ranges::sort(landings, {}, [axis](Vec3 place) { return place[axis]; });
        const auto outside = size_t(kLeftOutside * float(landings.size()));
        box.low[axis] = std::min(box.low[axis], landings[outside][axis]);
        box.high[axis] = std::max(box.high[axis], landings[landings.size() - 1 - outside][axis]);
    }
    // A lamp on a wall may light nothing but that wall.
    const float thinnest = std::max(maxComponent(box.size()) / 4, roundingAt(light.position) + 1e-20f);
    const Vec3 margin = max(box.size(), Vec3::all(thinnest)) * kMargin;
    return {box.low - margin, box.high + margin};
}

}  // namespace

void fitShadowmask(const Scene& scene, LightLayers& layers, Journal& journal) {
    if (layers.mixed.size() <= kMaskChannels) return;
    const Obstacles obstacles(scene);
    std::vector<std::pair<uint32_t, MaskedLight>> wanted(layers.mixed.begin(), layers.mixed.end());
    parallelFor(wanted.size(), [&](size_t i) { wanted[i].second.reach = reachOf(obstacles, wanted[i].first); });
    std::ranges::stable_sort(wanted, std::greater(), [&](const auto& entry) {
        const Light& light = scene.lights[entry.first];
        return std::pair(light.type == LightType::Directional, luminance(light.intensity));
    });
    layers.mixed.clear();
    for (auto& [light, mask] : wanted) {
        std::array<bool, kMaskChannels> taken{};
        for (const auto& other : layers.mixed) taken[other.second.channel] |= meet(mask.reach, other.second.reach);
        mask.channel = uint32_t(std::ranges::find(taken, false) - taken.begin());
        if (mask.channel < kMaskChannels) {
            layers.mixed[light] = mask;
        } else {
            journal.warn(
                concat("more than four mixed lights overlap, so '", nameOf(scene, scene.lights[light].node),
                       "' is baked whole, and has no highlight of its own; shorten their ranges, or mix fewer"));
        }
    }
}

LampShadow::LampShadow(const Lamp& lamp, const MaskedLight& mask)
    : LightSource({.layer = mask.channel, .extent = lamp.traits.extent, .distant = lamp.traits.distant}),
      lamp_(lamp),
      reach_(mask.reach) {}

// The cone and the range are the shader's to apply. In the mask as well, they would darken their own edges twice.
LightSample LampShadow::sample(const ShadingPoint& at, Vec2 u) const {
    constexpr float kLeastResponse = 1e-6f;
    const Vec3 direction = lamp_.punctual.at(at.origin).direction;
    const float response = at.response(direction);
    if (!(response > kLeastResponse) || !meet(reach_, {at.origin, at.origin})) return {};
    return {lamp_.shape.rayFrom(at.origin, u, at.surface), direction, Vec3::all(1 / response), INFINITY};
}

Box LampShadow::bounds() const { return reach_.empty() ? lamp_.bounds() : reach_; }

}  // namespace bake
