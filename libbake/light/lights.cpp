#include "bake/light/lights.h"

#include <cassert>

#include "bake/light/glow.h"
#include "bake/light/sky.h"

namespace bake {

Lights::Lights(const Obstacles& obstacles, const LightLayers& layers, const Environment* environment)
    : layerCount_(layers.count()),
      smallByLayer_(layers.count()),
      onSurfaces_(obstacles.scene.surfaces.size(), kNoLight) {
    const Scene& scene = obstacles.scene;
    for (size_t i = 0; i < scene.lights.size(); ++i)
        addLamp(scene.lights[i], layers.ofLight[i], layers.realtime[i], obstacles);
    addGlows(scene, layers);
    if (environment == nullptr) return;
    const PartedSky parted = partSun(*environment);
    if (parted.sun) addLamp(*parted.sun, layers.ofEnvironment, false, obstacles);
    sky_ = add(std::make_unique<Sky>(parted.rest, layers.ofEnvironment));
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

void Lights::addLamp(const Light& light, uint32_t layer, bool bounceOnly, const Obstacles& obstacles) {
    if (light.intensity == Vec3{}) return;
    auto lamp = std::make_unique<Lamp>(light, layer, bounceOnly, obstacles);
    lamps_.push_back(lamp.get());
    add(std::move(lamp));
}

void Lights::addGlows(const Scene& scene, const LightLayers& layers) {
    std::vector<std::vector<uint32_t>> byLayer(layers.count());
    for (uint32_t index = 0; index < scene.surfaces.size(); ++index) {
        const Surface& surface = scene.surfaces[index];
        if (scene.materials[surface.material].emission == Vec3{} || scene.marksOf(surface).ignored) continue;
        byLayer[layers.ofSurface[index]].push_back(index);
    }
    for (uint32_t layer = 0; layer < byLayer.size(); ++layer) {
        if (byLayer[layer].empty()) continue;
        const uint32_t glow = add(std::make_unique<Glow>(scene, byLayer[layer], layer));
        for (const uint32_t surface : byLayer[layer]) onSurfaces_[surface] = glow;
    }
}

double Lights::power() const {
    double sum = 0;
    for (const std::unique_ptr<LightSource>& source : all_) sum += source->power();
    return sum;
}

}  // namespace bake
