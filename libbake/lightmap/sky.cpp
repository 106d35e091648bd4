#include "bake/lightmap/sky.h"

#include "bake/image/sun.h"

namespace bake {

Sky::Sky(const Environment* environment) {
    constexpr int kSize = 64;
    constexpr uint32_t kDirections = 1 << 15;
    if (environment == nullptr) return;
    Environment rest{toEquirect(*environment)};
    if (const std::optional<Sun> sun = liftSun(rest.equirect)) {
        sun_ = Light{.name = "sun",
                     .type = LightType::Directional,
                     .direction = -sun->direction,
                     .intensity = sun->illuminance,
                     .radius = sun->angularRadius};
    }
    cube_ = resized(toCube(rest, 2 * kSize), kSize);

    // The gather's own rays find what is under twice the mean, so only the excess is sampled (Karlik et al. 2019).
    const Grid<float> angles = texelSolidAngles(kSize);
    const auto angleOf = [&](size_t texel) { return angles.pixels[texel % angles.pixels.size()]; };
    double total = 0, excess = 0;
    for (size_t i = 0; i < cube_.texels.size(); ++i) total += luminance(cube_.texels[i]) * angleOf(i);
    threshold_ = float(total / (2 * kPi));
    std::vector<double> running(cube_.texels.size());
    for (size_t i = 0; i < running.size(); ++i)
        running[i] = excess += std::max(luminance(cube_.texels[i]) - threshold_, 0.0f) * angleOf(i);
    if (excess <= 0.1 * total) return;
    densityScale_ = float(1 / excess);
    Random random(0);
    for (uint32_t i = 0; i < kDirections; ++i) {
        const auto texel =
            size_t(std::ranges::lower_bound(running, (i + 0.5) / kDirections * excess) - running.begin());
        brightDirections_.push_back(
            normalize(cubePoint(cube_.texelOf(texel), kSize, random.uniform2() * 0.998f + Vec2{0.001f, 0.001f})));
    }
}

Sky::Look Sky::look(Vec3 direction) const {
    const Vec3 radiance = cube_.at(cubeTexelAt(direction, cube_.size));
    return {radiance, std::max(luminance(radiance) - threshold_, 0.0f) * densityScale_};
}

}  // namespace bake
