#include "bake/export/godot_nodes.h"

#include <set>

#include "bake/core/names.h"
#include "bake/core/sampling.h"
#include "bake/export/godot_scene.h"
#include "bake/format/json.h"
#include "bake/trace/tracer.h"

namespace bake {
namespace {

std::string number(float value) { return Json(value).dump(false); }

std::string numbers(Vec3 v) { return concat(number(v.x), ", ", number(v.y), ", ", number(v.z)); }

Vec3 originOf(const Scene& scene) { return {float(scene.origin[0]), float(scene.origin[1]), float(scene.origin[2])}; }

/// The text form gives the basis row by row.
std::string nodeHeading(const std::string& name, const char* type, const Frame& axes, Vec3 position) {
    std::string text = concat("\n[node name=\"", name, "\" type=\"", type, "\" parent=\".\"]\ntransform = Transform( ");
    for (int row = 0; row < 3; ++row) text += numbers({axes.x[row], axes.y[row], axes.z[row]}) + ", ";
    return concat(text, numbers(position), " )\n");
}

/// Godot's lamp gives energy * (1 - d / R)^a where a real one gives I / (pi d^2). R is where the light is too faint to
/// see, and a and the energy make the two agree at R / 4 and at R / 2.
struct Falloff {
    float range = 0;
    float exponent = 0;
    float energy = 0;
};

Falloff falloffOf(float intensity, float statedRange) {
    // Of white, after the exposure.
    constexpr float kFaint = 0.01f;
    const float range = std::min(statedRange, std::sqrt(intensity / (kPi * kFaint)));
    const float exponent = std::log(4.0f) / std::log(0.75f / 0.5f);
    return {range, exponent, intensity / (kPi * square(range / 4)) / std::pow(0.75f, exponent)};
}

std::string lightNode(const Light& light, const std::string& name, Vec3 origin, float exposure) {
    const char* type = light.type == LightType::Directional ? "DirectionalLight"
                       : light.type == LightType::Spot      ? "SpotLight"
                                                            : "OmniLight";
    const GodotColor color = godotColorOf(light.intensity * exposure);
    std::string text = nodeHeading(name, type, Frame::around(-normalize(light.direction)), light.position + origin);
    text += concat("light_color = Color( ", numbers(color.srgb), ", 1 )\nshadow_enabled = true\n");
    // Godot multiplies every light by pi.
    if (light.type == LightType::Directional) return concat(text, "light_energy = ", number(color.energy / kPi), '\n');

    const Falloff falloff = falloffOf(color.energy, light.range);
    const char* prefix = light.type == LightType::Spot ? "spot" : "omni";
    text += concat("light_energy = ", number(falloff.energy), '\n', prefix, "_range = ", number(falloff.range), '\n',
                   prefix, "_attenuation = ", number(falloff.exponent), '\n');
    if (light.type == LightType::Spot) text += concat("spot_angle = ", number(light.outerConeAngle * 180 / kPi), '\n');
    return text;
}

/// An interior probe shows no sky at all. Any other fades into the sky toward its walls, which would light up a room.
bool isIndoors(const Tracer& tracer, Vec3 point) {
    constexpr uint32_t kRays = 256;
    // Of the upper half of all directions. Windows and doors stay below it, and a yard is above.
    constexpr float kMostOpenShare = 0.2f;
    uint32_t open = 0;
    for (uint32_t index = 0; index < kRays; ++index) {
        const Vec3 direction = Frame::around({0, 1, 0}).toWorld(uniformDirection(latticePoint(index, kRays), 0));
        if (!tracer.occluded({point, direction})) ++open;
    }
    return float(open) < kMostOpenShare * kRays;
}

}  // namespace

std::string godotLightNodes(const Master& master, float exposure, Journal& journal) {
    std::vector<Light> lights = master.scene.lights;
    for (Light& light : lights) {
        if (!master.scene.nodes[light.node].name.empty()) light.name = master.scene.nodes[light.node].name;
    }
    const std::optional<BakedCubemap>& sky = master.baked.environment;
    if (sky && !master.baked.lightmap) {
        lights.push_back({.name = "sun",
                          .type = LightType::Directional,
                          .direction = -sky->sunDirection,
                          .intensity = sky->sunIlluminance});
    }
    std::string text;
    std::set<std::string> taken;
    for (const Light& light : lights) {
        if (maxComponent(light.intensity) <= 0) continue;
        std::string name = "Light_" + safeName(light.name);
        while (!taken.insert(name).second) name += concat('_', taken.size());
        text += lightNode(light, name, originOf(master.scene), exposure);
        if (light.type == LightType::Directional) continue;
        journal.warn(concat("the live light '", light.name,
                            "' is only roughly right, as Godot 3 has no inverse-square falloff; bake it to keep that"));
    }
    return text;
}

std::string godotProbeNodes(const Master& master) {
    if (!master.baked.reflections || !master.document) return {};
    const Tracer tracer(master.scene, Blockers::Solid);
    const float farthest = length(boundsOf(master.scene).size());
    std::string text;
    size_t count = 0;
    for (const ReflectionProbe& probe : master.baked.reflections->probes) {
        const Frame axes{probe.toWorldAxes({1, 0, 0}), {0, 1, 0}, probe.toWorldAxes({0, 0, 1})};
        const Vec3 middle = probe.reach.centre();
        const bool indoors = isIndoors(tracer, probe.centre - originOf(master.scene));
        text += nodeHeading(concat("Reflection_", count++), "ReflectionProbe", axes,
                            probe.centre + probe.toWorldAxes(middle));
        text += concat("max_distance = ", number(farthest), "\nextents = Vector3( ",
                       numbers(probe.reach.size() / 2 + Vec3::all(probe.fade)), " )\norigin_offset = Vector3( ",
                       numbers(-middle), " )\n");
        if (indoors) text += "box_projection = true\ninterior_enable = true\ninterior_ambient_contrib = 1.0\n";
    }
    return text;
}

}  // namespace bake
