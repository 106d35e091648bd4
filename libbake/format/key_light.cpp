#include "bake/format/key_light.h"

#include "bake/format/octahedral.h"

namespace bake {
namespace {

/// Filters the results of four comparisons, as a shadow sampler does.
Vec3 visibilityAt(const KeyLight& light, Vec3 point) {
    const Vec3 step = point - light.position;
    const auto along = [&](Vec3 edge) { return saturate(0.5f + 0.5f * dot(step, edge) / dot(edge, edge)); };
    const Vec2 uv = light.directional() ? Vec2{along(light.right), along(light.up)} : encodeOctahedral(step);
    const float depth =
        65535 * saturate((light.directional() ? dot(step, light.direction) : length(step)) / light.depth);
    const auto place = [&](float u) { return std::clamp(u * float(light.size) - 0.5f, 0.0f, float(light.size - 1)); };
    const float x = place(uv.x), y = place(uv.y);
    Vec3 sum;
    for (int corner = 0; corner < 4; ++corner) {
        const int column = int(x) + corner % 2, row = int(y) + corner / 2;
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
    const Vec3 step = light.position - centre, toLight = light.directional() ? -light.direction : normalize(step);
    const float squared = std::max({dot(step, step), square(radius), 1e-12f});
    const float strength =
        light.directional() ? 1 : saturate(1 - square(squared * square(light.inverseRange))) / squared;
    const int taps = strength == 0 ? 0 : !(radius > 0) ? 1 : light.directional() ? 96 : 16;
    const Vec3 across = normalize(cross(toLight, std::abs(toLight.y) < 0.9f ? Vec3{0, 1, 0} : Vec3{1, 0, 0}));
    // The taps spiral over the ball's outline by the golden angle, as densely as the ball is thick there. They lie on
    // its
    // near side, so that an object which was baked does not shade itself.
    Vec3 spoke = across, sum;
    for (int tap = 0; tap < taps; ++tap, spoke = spoke * -0.73736888f + cross(toLight, spoke) * 0.67549029f) {
        const float height = std::cbrt((float(tap) + 0.5f) / float(taps));
        const Vec3 inOutline = centre + spoke * (radius * std::sqrt(1 - square(height)));
        const float cone =
            saturate(dot(normalize(inOutline - light.position), light.direction) * light.coneScale + light.coneOffset);
        if (cone > 0)
            sum += visibilityAt(light, inOutline + toLight * (radius * height)) * (square(cone) / float(taps));
    }
    return {toLight, light.intensity * sum * strength};
}

}  // namespace bake
