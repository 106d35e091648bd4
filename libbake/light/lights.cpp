#include "bake/light/lights.h"

#include <cassert>
#include <map>

#include "bake/format/error.h"
#include "bake/light/glow.h"
#include "bake/light/sky.h"
#include "bake/roles/backdrop_sky.h"

namespace bake {

Lights::Lights(const Obstacles& obstacles, const LightLayers& layers, const Environment* environment)
    : layerCount_(layers.count()),
      smallByLayer_(layers.count()),
      onSurfaces_(obstacles.scene.surfaces.size(), kNoLight) {
    const Scene& scene = obstacles.scene;
    for (uint32_t i = 0; i < scene.lights.size(); ++i) {
        const auto mixed = layers.mixed.find(i);
        const std::optional mask = mixed == layers.mixed.end() ? std::nullopt : std::optional(mixed->second);
        if (mask && mask->channel >= kMaskChannels)
            throw Error("there are more mixed lights than a shadowmask has channels");
        addLamp(std::make_unique<Lamp>(scene.lights[i], layers.ofLight[i], layers.realtime[i], obstacles, i, mask));
    }
    addGlows(scene, layers);
    if (environment != nullptr) {
        addSky(*environment, layers.ofEnvironment, obstacles);
    } else if (std::optional<BackdropSky> backdrop = skyOfBackdrops(scene)) {
        addSky({std::move(backdrop->equirect)}, layers.ofSurface[backdrop->surface], obstacles);
    }
}

void Lights::addSky(const Environment& environment, uint32_t layer, const Obstacles& obstacles) {
    const PartedSky parted = partSun(environment);
    if (parted.sun) addLamp(std::make_unique<Lamp>(*parted.sun, layer, false, obstacles));
    sky_ = add(std::make_unique<Sky>(parted.rest, layer));
}

uint32_t Lights::add(std::unique_ptr<LightSource> source) {
    const LightSource* added = all_.emplace_back(std::move(source)).get();
    assert(added->traits.layer < layerCount_);
    if (added->traits.extent != Extent::Wide) {
        smallByLayer_[added->traits.layer].push_back(added);
        return kNoLight;
    }
    wide_.push_back(added);
    return uint32_t(wide_.size() - 1);
}

void Lights::addLamp(std::unique_ptr<Lamp> lamp) {
    if (lamp->punctual.intensity == Vec3{}) return;
    lamps_.push_back(lamp.get());
    add(std::move(lamp));
}

void Lights::addGlows(const Scene& scene, const LightLayers& layers) {
    std::map<std::pair<uint32_t, float>, std::vector<uint32_t>> byLayerAndBounce;
    for (uint32_t index = 0; index < scene.surfaces.size(); ++index) {
        const Surface& surface = scene.surfaces[index];
        if (givesLight(scene, surface))
            byLayerAndBounce[{layers.ofSurface[index], scene.marksOf(surface).bounce}].push_back(index);
    }
    for (const auto& [key, surfaces] : byLayerAndBounce) {
        const uint32_t glow = add(std::make_unique<Glow>(scene, surfaces, key.first, key.second));
        for (const uint32_t surface : surfaces) onSurfaces_[surface] = glow;
    }
}

double Lights::power() const {
    double sum = 0;
    for (const std::unique_ptr<LightSource>& source : all_) sum += source->power();
    return sum;
}

}  // namespace bake
