#include "bake/format/key_light.h"

#include "bake/format/octahedral.h"

namespace bake {
namespace {

/// Taps across a ball. A sun's map is fine beside an object and its shadows are hard, so it takes more than a lamp's.
constexpr int kSunTaps = 96, kLampTaps = 16;
/// The cosine and sine of the golden angle, by which each tap is turned from the last.
constexpr float kGoldenCosine = -0.73736888f, kGoldenSine = 0.67549029f;
/// Keeps the inverse square finite at the lamp itself.
constexpr float kLeastSquaredDistance = 1e-12f;

int tapsFor(const KeyLight& light, float radius) {
    if (!(radius > 0)) return 1;
    return light.directional() ? kSunTaps : kLampTaps;
}

/// Filters the results of four comparisons, as a shadow sampler does.
Vec3 visibilityAt(const KeyLight& light, Vec3 point) {
    const Vec3 step = point - light.position;
    const auto along = [&](Vec3 edge) { return saturate(0.5f + 0.5f * dot(step, edge) / dot(edge, edge)); };
    const Vec2 uv = light.directional() ? Vec2{along(light.right), along(light.up)} : encodeOctahedral(step);
    const float depth =
        65535 * saturate((light.directional() ? dot(step, light.direction) : length(step)) / light.depth);
    const auto place = [&](float u) { return std::clamp(u * float(light.size) - 0.5f, 0.0f, float(light.size - 1)); };
    const float x = place(uv.x);
    const float y = place(uv.y);
    Vec3 sum;
    for (int corner = 0; corner < 4; ++corner) {
        const int column = int(x) + corner % 2;
        const int row = int(y) + corner / 2;
        const float weight = (1 - std::abs(x - float(column))) * (1 - std::abs(y - float(row)));
        if (weight <= 0) continue;
        const auto& [near, far, share] = light.shadows[size_t(row) * size_t(light.size) + size_t(column)];
        if (depth <= float(near)) {
            sum += Vec3::all(weight);
        } else if (depth <= float(far)) {
            sum += Vec3{float(share[0]), float(share[1]), float(share[2])} * (weight / 255);
        }
    }
    return sum;
}

}  // namespace

KeyLightSample sampleKeyLight(const KeyLight& light, Vec3 centre, float radius) {
    const Vec3 step = light.position - centre;
    const Vec3 toLight = light.directional() ? -light.direction : normalize(step);
    const float squared = std::max({dot(step, step), square(radius), kLeastSquaredDistance});
    const float strength =
        light.directional() ? 1 : saturate(1 - square(squared * square(light.inverseRange))) / squared;
    if (strength == 0) return {toLight, {}};
    const int taps = tapsFor(light, radius);
    const Vec3 across = normalize(cross(toLight, std::abs(toLight.y) < 0.9f ? Vec3{0, 1, 0} : Vec3{1, 0, 0}));
    // The taps spiral over the ball's outline by the golden angle, as densely as the ball is thick there. They lie on
    // its near side, so that an object which was baked does not shade itself.
    Vec3 spoke = across, sum;
    for (int tap = 0; tap < taps; ++tap) {
        const float height = std::cbrt((float(tap) + 0.5f) / float(taps));
        const Vec3 inOutline = centre + spoke * (radius * std::sqrt(1 - square(height)));
        const float cone =
            saturate(dot(normalize(inOutline - light.position), light.direction) * light.coneScale + light.coneOffset);
        if (cone > 0)
            sum += visibilityAt(light, inOutline + toLight * (radius * height)) * (square(cone) / float(taps));
        spoke = spoke * kGoldenCosine + cross(toLight, spoke) * kGoldenSine;
    }
    return {toLight, light.intensity * sum * strength};
}

}  // namespace bake
