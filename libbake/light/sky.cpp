#include "bake/light/sky.h"

#include <cassert>

#include "bake/image/sun.h"

namespace bake {
namespace {

/// Without its sun, a sky has no detail under a degree and a half that diffuse light could show.
constexpr int kCubeSize = 64;
constexpr uint32_t kDirections = 1 << 15;
/// Rays that meet the sky by chance find what is under this many times its mean.
constexpr double kBrightAbove = 2;
/// Sampling is worth its rays where the excess holds this share of the sky's energy.
constexpr double kLeastExcess = 0.1;

}  // namespace

PartedSky partSun(const Environment& environment) {
    PartedSky parted{{toEquirect(environment)}};
    if (const std::optional<Sun> sun = liftSun(parted.rest.equirect)) {
        parted.sun = Light{.name = "sun",
                           .type = LightType::Directional,
                           .direction = -sun->direction,
                           .intensity = sun->illuminance,
                           .radius = sun->angularRadius};
    }
    return parted;
}

// Only the excess over a threshold is sampled, since the gather's own rays find the rest (Karlik et al. 2019).
Sky::Sky(const Environment& environment, uint32_t layer)
    : LightSource({.layer = layer, .extent = Extent::Wide, .distant = true}),
      cube_(resized(toCube(environment, 2 * kCubeSize), kCubeSize)) {
    const Grid<float> angles = texelSolidAngles(kCubeSize);
    const auto angleOf = [&](size_t texel) { return angles.pixels[texel % angles.pixels.size()]; };
    double total = 0;
    for (size_t i = 0; i < cube_.texels.size(); ++i) total += luminance(cube_.texels[i]) * angleOf(i);
    power_ = float(total);
    threshold_ = float(kBrightAbove * total / (4 * kPi));

    double excess = 0;
    std::vector<double> running(cube_.texels.size());
    for (size_t i = 0; i < running.size(); ++i) {
        excess += std::max(luminance(cube_.texels[i]) - threshold_, 0.0f) * angleOf(i);
        running[i] = excess;
    }
    if (excess <= kLeastExcess * total) return;
    densityScale_ = float(1 / excess);
    // Off the texel's edges, so that rounding cannot give the direction to its neighbour.
    constexpr float kMargin = 0.001f;
    Random random(0);
    for (uint32_t i = 0; i < kDirections; ++i) {
        const auto found = std::ranges::lower_bound(running, (i + 0.5) / kDirections * excess);
        const Vec2 inside = random.uniform2() * (1 - 2 * kMargin) + Vec2{kMargin, kMargin};
        const Vec3 point = cubePoint(cube_.texelOf(size_t(found - running.begin())), kCubeSize, inside);
        brightDirections_.push_back(normalize(point));
    }
}

Glimpse Sky::along(Vec3 direction) const {
    const Vec3 radiance = cube_.at(cubeTexelAt(direction, cube_.size));
    return {radiance, std::max(luminance(radiance) - threshold_, 0.0f) * densityScale_};
}

LightSample Sky::sample(const ShadingPoint& at, Vec2 u) const {
    assert(worthSampling());
    const Vec3 direction = brightDirections_[std::min(uint32_t(u.x * kDirections), kDirections - 1)];
    if (!(at.response(direction) > 0)) return {};
    const Glimpse glimpse = along(direction);
    if (!(glimpse.density > 0)) return {};
    return {
        {at.origin, direction, INFINITY, at.surface}, direction, glimpse.radiance / glimpse.density, glimpse.density};
}

Glimpse Sky::look(const ShadingPoint& /*from*/, const Ray& ray, const Hit& /*hit*/) const {
    return along(ray.direction);
}

}  // namespace bake
