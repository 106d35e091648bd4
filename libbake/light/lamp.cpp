#include "bake/light/lamp.h"

namespace bake {
namespace {

Extent extentOf(const Light& light) {
    // Three times the real sun's radius, in radians. Under it, a penumbra is seldom wider than a few texels.
    constexpr float kWidestSharpSun = 0.015f;
    if (light.radius == 0) return Extent::Point;
    return light.type == LightType::Directional && light.radius <= kWidestSharpSun ? Extent::Narrow : Extent::Soft;
}

}  // namespace

Lamp::Lamp(const Light& light, uint32_t layer, bool bounceOnly, const Obstacles& obstacles, uint32_t index,
           const std::optional<MaskedLight>& mask)
    : LightSource({layer, extentOf(light), bounceOnly, light.type == LightType::Directional,
                   index == kNobody ? 1 : obstacles.scene.nodes[light.node].marks.bounce, mask}),
      punctual(light),
      shape(light, obstacles, index) {}

LightSample Lamp::sample(const ShadingPoint& at, Vec2 u) const {
    const Incidence incidence = punctual.at(at.origin);
    if (!(incidence.strength > 0 && at.response(incidence.direction) > 0)) return {};
    return {shape.rayFrom(at.origin, u, at.surface), incidence.direction, punctual.intensity * incidence.strength,
            INFINITY};
}

// A spot's falloff is (c * scale + offset)^2 in the cosine c, from 0 at its outer cone to 1 at its inner one. Over
// that ring it integrates to a third.
float Lamp::power() const {
    const float intensity = luminance(punctual.intensity);
    if (punctual.type == LightType::Directional) return intensity;
    if (punctual.type == LightType::Point) return 4 * kPi * intensity;
    const float inner = std::cos(punctual.innerConeAngle);
    const float outer = std::cos(punctual.outerConeAngle);
    return 2 * kPi * intensity * (1 - inner + (inner - outer) / 3);
}

Box Lamp::bounds() const {
    if (punctual.type == LightType::Directional) return LightSource::bounds();
    return {punctual.position - Vec3::all(punctual.range), punctual.position + Vec3::all(punctual.range)};
}

}  // namespace bake
