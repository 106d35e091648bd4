// All that gives light in a scene. A new kind of light is a LightSource that this file's constructor adds.
#pragma once

#include <memory>

#include "bake/image/environment.h"
#include "bake/light/lamp.h"
#include "bake/light/layers.h"

namespace bake {

constexpr uint32_t kNoLight = UINT32_MAX;

/// Any thread may use it. The obstacles must outlive it.
class Lights {
public:
    /// With a null environment, the sky is a glowing backdrop, or else black.
    Lights(const Obstacles& obstacles, const LightLayers& layers, const Environment* environment);

    size_t layerCount() const { return layerCount_; }

    /// Those that no ray meets by chance, for each layer.
    const std::vector<std::vector<const LightSource*>>& smallByLayer() const { return smallByLayer_; }
    /// Those that rays can meet.
    const std::vector<const LightSource*>& wide() const { return wide_; }
    /// The punctual lights, and last the environment's sun.
    const std::vector<const Lamp*>& lamps() const { return lamps_; }

    /// What a ray finds on a surface, or outside the scene: a place in wide(), or kNoLight.
    uint32_t onSurface(uint32_t surface) const { return onSurfaces_[surface]; }
    uint32_t sky() const { return sky_; }

    /// The sum of LightSource::power().
    double power() const;

private:
    /// Returns its place in wide(), or kNoLight.
    uint32_t add(std::unique_ptr<LightSource> source);
    void addLamp(std::unique_ptr<Lamp> lamp);
    void addSky(const Environment& environment, uint32_t layer, const Obstacles& obstacles);
    void addGlows(const Scene& scene, const LightLayers& layers);

    size_t layerCount_;
    std::vector<std::unique_ptr<LightSource>> all_;
    std::vector<std::vector<const LightSource*>> smallByLayer_;
    std::vector<const LightSource*> wide_;
    std::vector<uint32_t> onSurfaces_;
    std::vector<const Lamp*> lamps_;
    uint32_t sky_ = kNoLight;
};

}  // namespace bake
