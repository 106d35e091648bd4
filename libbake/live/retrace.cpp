#include "bake/live/retrace.h"

#include "bake/core/parallel.h"
#include "bake/probes/key_lights.h"

namespace bake {
namespace {

bool touchesGlow(const PreparedLevel& level, const std::vector<bool>& touched) {
    const Scene& scene = level.scene;
    for (size_t index = 0; index < scene.surfaces.size(); ++index) {
        const bool glows = scene.materials[scene.surfaces[index].material].emission != Vec3{};
        if (glows && touched[level.own.layers.ofSurface[index]]) return true;
    }
    return false;
}

/// Probes keep the direct light of the brightest few lamps apart. With the others off, a lamp could become one of them.
bool probesRankLamps(const PreparedLevel& level) {
    const size_t suns = level.environment ? 1 : 0;
    return level.settings.probeSpacing > 0 && level.scene.lights.size() + suns > kMostKeyLights;
}

/// For a TracedLayer or a ProbeLayer.
template <class Layer>
void replaceLayers(std::vector<Layer>& layers, std::vector<Layer> fresh, const std::vector<bool>& touched) {
    std::erase_if(layers, [&](const Layer& old) { return touched[old.layer]; });
    for (Layer& layer : fresh) {
        if (touched[layer.layer]) layers.push_back(std::move(layer));
    }
    std::ranges::sort(layers, {}, &Layer::layer);
}

}  // namespace

PartlyLit::PartlyLit(const PreparedLevel& level, const std::vector<bool>& touched) : level_(level) {
    // Glows go on or off together, since a glowing backdrop becomes the sky as soon as the sky is left out.
    if (touchesGlow(level, touched) || std::ranges::count(touched, false) == 0) return;
    const LightLayers& layers = level.own.layers;
    Scene& scene = dimmed_.emplace(level.scene);
    needsSky_ = touched[layers.ofEnvironment];
    for (Material& material : scene.materials) material.emission = {};
    for (uint32_t light = 0; light < scene.lights.size(); ++light) {
        const bool inTouchedMask =
            layers.mixed.contains(light) && touched[layers.count() + layers.mixed.at(light).channel];
        if (!touched[layers.ofLight[light]] && !inTouchedMask) scene.lights[light].intensity = {};
    }
}

LightmapJob PartlyLit::job() const {
    return {dimmed_ ? *dimmed_ : level_.scene, level_.layout, level_.own.layers,
            needsSky_ ? level_.environment.get() : nullptr, level_.settings};
}

void retrace(const PreparedLevel& level, const std::vector<bool>& touched, TracedLight& traced, Journal& journal) {
    if (std::ranges::count(touched, true) == 0) return;
    if (std::ranges::count(touched, false) == 0 || probesRankLamps(level)) {
        traced = traceLight(level.job(), {}, journal);
        return;
    }
    // What a part of the light is warned of is not true of the whole.
    Journal unread;
    unread.onProgress = journal.onProgress;
    TracedLight fresh = traceLight(PartlyLit(level, touched).job(), {}, unread);
    parallelFor(traced.tiles.size(), [&](size_t tile) {
        replaceLayers(traced.tiles[tile].layers, std::move(fresh.tiles[tile].layers), touched);
    });
    for (size_t probe = 0; probe < traced.probes.size(); ++probe)
        replaceLayers(traced.probes[probe].layers, std::move(fresh.probes[probe].layers), touched);
}

}  // namespace bake
