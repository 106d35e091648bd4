#include "bake/preview/viewer_lights.h"

#include "bake/preview/light_uniforms.h"
#include "bake/scene/surface_point.h"

namespace bake {
namespace {

/// A glowing surface as one lamp of the same power. Radiance L over an area A gives the power pi L A, and a lamp of
/// I candela gives 4 pi I. Its texture is looked up at a few places in each triangle.
Vec3 candelaOf(const Scene& scene, uint32_t index) {
    constexpr int kSteps = 4;
    const Surface& surface = scene.surfaces[index];
    Vec3 sum;
    for (uint32_t triangle = 0; triangle < surface.triangles.size(); ++triangle) {
        const float area = length(areaNormal(surface, triangle)) / 2;
        for (int place = 0; place < kSteps * kSteps; ++place) {
            const int row = place / kSteps;
            const float along = std::sqrt((float(row) + 0.5f) / kSteps);
            const float across = (float(place % kSteps) + 0.5f) / kSteps;
            const SurfacePoint point{index, triangle, {along * (1 - across), along * across}};
            sum += emissionAt(scene, point) * (area / (kSteps * kSteps));
        }
    }
    return sum / 4;
}

/// The colour that each switch's lamps, glows or sky were given. Its brightest channel is 1.
std::vector<Vec3> authoredColors(const StageSet& set, size_t switchCount) {
    std::vector<Vec3> colors(switchCount);
    const auto add = [&](int lightSwitch, Vec3 color) {
        if (lightSwitch >= 0) colors.at(size_t(lightSwitch)) += color;
    };
    for (const Light& light : set.scene.lights) add(set.switchOf(light), light.intensity);
    for (uint32_t index = 0; index < set.scene.surfaces.size(); ++index) {
        const Surface& surface = set.scene.surfaces[index];
        if (set.scene.materials[surface.material].emission == Vec3{}) continue;
        if (const int lightSwitch = set.switchOf(surface); lightSwitch >= 0)
            add(lightSwitch, candelaOf(set.scene, index));
    }
    if (set.baked.environment) add(set.skySwitch(), set.baked.environment->average());
    for (Vec3& color : colors) color = maxComponent(color) > 0 ? color / maxComponent(color) : Vec3{1, 1, 1};
    return colors;
}

Json realtimeLightJson(const StageSet& set, const Light& light) {
    constexpr const char* kTypes[] = {"point", "spot", "directional"};
    constexpr float kEndless = 1e18f;  // JSON has no infinity
    Json entry = Json::object({{"type", kTypes[int(light.type)]},
                               {"position", light.position},
                               {"direction", light.direction},
                               {"intensity", light.intensity},
                               {"innerConeAngle", light.innerConeAngle},
                               {"outerConeAngle", light.outerConeAngle},
                               {"range", std::min(light.range, kEndless)},
                               {"lightSwitch", set.switchOf(light)}});
    if (const MaskedLight* mask = set.maskOf(light)) entry.at("mask") = uniformsJson(maskUniforms(*mask));
    return entry;
}

}  // namespace

Json uniformsJson(const Uniforms& uniforms) {
    Json object = Json::object();
    for (const auto& [name, values] : uniforms) object.at(name) = Json::arrayOf(values);
    return object;
}

void describeLights(const StageSet& set, const Shot& shot, size_t switchCount, std::span<const LayerColor> layers,
                    Json& description) {
    for (const char* list : {"switches", "layers", "realtimeLights", "shadowSpheres"})
        description.at(list) = Json::array();
    const std::vector<std::string> names = set.lightNames();
    const std::vector<Vec3> authored = authoredColors(set, switchCount);
    for (size_t index = 0; index < switchCount; ++index) {
        description.at("switches")
            .push(Json::object(
                {{"name", names[index]}, {"authored", authored[index]}, {"factor", shot.colorOf(int(index))}}));
    }
    for (size_t index = 0; index < layers.size(); ++index) {
        const auto& [lightSwitch, tint] = layers[index];
        description.at("layers").push(
            Json::object({{"name", names[index]}, {"lightSwitch", lightSwitch}, {"tint", tint}}));
    }
    description.at("skySwitch") = set.skySwitch();
    for (const Light& light : set.realtimeLights())
        description.at("realtimeLights").push(realtimeLightJson(set, light));
    for (const ShadowSphere& sphere : set.shadowSpheres())
        description.at("shadowSpheres").push(Json::object({{"centre", sphere.centre}, {"radius", sphere.radius}}));
}

void describeLights(const StageSet& set, const Shot& shot, Json& description) {
    std::vector<LayerColor> layers(set.lightNames().size());
    for (size_t index = 0; index < layers.size(); ++index) layers[index].lightSwitch = int(index);
    describeLights(set, shot, layers.size(), layers, description);
}

}  // namespace bake
