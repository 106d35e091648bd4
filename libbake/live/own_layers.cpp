#include "bake/live/own_layers.h"

#include "bake/core/hash.h"
#include "bake/format/limits.h"

namespace bake {
namespace {

/// A layer costs time and memory wherever it reaches, and a tile in each reflection probe.
constexpr size_t kMostAddedLayers = 128;
/// No dynamic light's name has a space.
constexpr const char* kAddedName = "live layer ";

std::string bitsOf(std::initializer_list<Vec3> vectors) {
    return std::string(asText(asBytes(std::vector<Vec3>(vectors))));
}

std::string shadowsOf(const Scene& scene, const LightLayers& layers, uint32_t index) {
    const Light& light = scene.lights[index];
    std::string text = concat("lamp ", index, ' ', int(light.type), ' ');
    text += bitsOf({light.position, light.direction, {light.range, light.innerConeAngle, light.outerConeAngle}});
    if (const auto mask = layers.mixed.find(index); mask != layers.mixed.end())
        text += concat(mask->second.channel, bitsOf({mask->second.reach.low, mask->second.reach.high}));
    return text;
}

}  // namespace

OwnLayers giveOwnLayers(const Scene& scene, const LightLayers& baked, bool hasEnvironment, bool mayAdd) {
    OwnLayers own{baked, baked.names.size()};
    LightLayers& layers = own.layers;
    for (size_t light = 0; light < own.switchCount; ++light) own.switches.push_back(int(light));

    // The static layer takes no tint, so it counts as having one source from the start.
    std::vector<size_t> sources(layers.count());
    sources[0] = 1;
    for (const uint32_t layer : layers.ofSurface) ++sources[layer];
    for (const uint32_t layer : layers.ofLight) ++sources[layer];
    if (hasEnvironment) ++sources[layers.ofEnvironment];

    const size_t most = std::min(own.switchCount + (mayAdd ? kMostAddedLayers : 0), size_t{kMaxDynamicLights});
    const auto setApart = [&](uint32_t& layer) {
        if (sources[layer] == 1 || layers.names.size() >= most) return;
        --sources[layer];
        own.switches.push_back(int(layer) - 1);
        layer = uint32_t(layers.count());
        layers.names.push_back(concat(kAddedName, layer));
        sources.push_back(1);
    };
    if (hasEnvironment) setApart(layers.ofEnvironment);
    for (uint32_t& layer : layers.ofLight) setApart(layer);
    for (size_t light = 0; light < scene.lights.size(); ++light)
        own.alone.push_back(sources[layers.ofLight[light]] == 1);
    return own;
}

bool namesAddedLayer(const std::string& message) { return message.find(concat('\'', kAddedName)) != std::string::npos; }

std::vector<LayerColor> tintsOf(const OwnLayers& own, std::span<const Light> traced, std::span<const Light> wanted) {
    std::vector<LayerColor> colors;
    colors.reserve(own.switches.size());
    for (const int lightSwitch : own.switches) colors.push_back({lightSwitch});
    for (size_t light = 0; light < traced.size(); ++light) {
        if (own.alone[light])
            colors[own.layers.ofLight[light] - 1].tint = wanted[light].intensity / traced[light].intensity.x;
    }
    return colors;
}

std::vector<std::string> signaturesOf(const Scene& scene, const LightLayers& layers, const std::string& shapeKey,
                                      const std::string& skyKey) {
    std::vector<std::string> signatures(layers.count() + kMaskChannels, shapeKey);
    signatures[layers.ofEnvironment] += skyKey;
    for (uint32_t light = 0; light < scene.lights.size(); ++light) {
        const std::string shadows = shadowsOf(scene, layers, light);
        signatures[layers.ofLight[light]] += shadows + bitsOf({scene.lights[light].intensity});
        if (layers.mixed.contains(light)) signatures[layers.count() + layers.mixed.at(light).channel] += shadows;
    }
    // A lamp's own bulb does not block it, and it may have moved into one or out of one.
    for (size_t surface = 0; surface < scene.surfaces.size(); ++surface) {
        for (const Fitting& fitting : scene.surfaces[surface].role.fittings)
            signatures[layers.ofLight[fitting.light]] += concat(surface, asText(asBytes(fitting.triangles)));
    }
    for (std::string& signature : signatures) signature = contentHash(asBytes(signature));
    return signatures;
}

}  // namespace bake
