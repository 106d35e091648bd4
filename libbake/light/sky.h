// The environment as a light: its sun apart, and its other bright places ready to be sampled.
#pragma once

#include <optional>

#include "bake/image/environment.h"
#include "bake/light/light_source.h"

namespace bake {

struct PartedSky {
    Environment rest;
    std::optional<Light> sun;  ///< A directional light that holds the energy which `rest` lacks.
};

PartedSky partSun(const Environment& environment);

class Sky : public LightSource {
public:
    Sky(const Environment& environment, uint32_t layer);

    LightSample sample(const ShadingPoint& at, Vec2 u) const override;
    Glimpse look(const ShadingPoint& from, const Ray& ray, const Hit& hit) const override;
    bool worthSampling() const override { return !brightDirections_.empty(); }
    float power() const override { return power_; }

private:
    Glimpse along(Vec3 direction) const;

    CubeMap cube_;
    float power_ = 0;
    float threshold_ = 0, densityScale_ = 0;  ///< The density is (luminance - threshold) * scale, or 0.
    std::vector<Vec3> brightDirections_;      ///< Drawn with that density, in the order of the cube's texels.
};

}  // namespace bake
