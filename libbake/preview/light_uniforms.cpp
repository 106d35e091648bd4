#include "bake/preview/light_uniforms.h"

#include "bake/scene/punctual.h"

namespace bake {

Uniforms lightUniforms(const Light& light) {
    const PunctualLight punctual(light);
    const bool far = light.type == LightType::Directional;
    const Vec3 place = far ? -light.direction : light.position, axis = light.direction * punctual.coneScale;
    return {{"u_light", {place.x, place.y, place.z, far ? 0.0f : 1.0f}},
            {"u_lightCone", {axis.x, axis.y, axis.z, punctual.coneOffset}},
            {"u_lightInverseRange", {far ? 0 : 1 / light.range}}};
}

Uniforms maskUniforms(const MaskedLight& mask) {
    constexpr float kEverywhere = 1e18f;
    std::vector<float> channel(kMaskChannels);
    channel[mask.channel] = 1;
    return {{"u_maskChannel", channel},
            {"u_maskBoxMin", floatsOf(mask.reach.empty() ? Vec3::all(-kEverywhere) : mask.reach.low)},
            {"u_maskBoxMax", floatsOf(mask.reach.empty() ? Vec3::all(kEverywhere) : mask.reach.high)}};
}

}  // namespace bake
