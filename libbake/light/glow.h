// The emissive surfaces of one layer that bounce alike, as one light.
#pragma once

#include <unordered_map>

#include "bake/light/emitter_tree.h"
#include "bake/light/light_source.h"

namespace bake {

class Glow : public LightSource {
public:
    /// The scene must outlive it.
    Glow(const Scene& scene, std::span<const uint32_t> surfaces, uint32_t layer, float bounce = 1);

    LightSample sample(const ShadingPoint& at, Vec2 u) const override;
    Glimpse look(const ShadingPoint& from, const Ray& ray, const Hit& hit) const override;
    bool worthSampling() const override { return !tree_.emitters().empty(); }
    float power() const override;

private:
    /// Radiance, times coverage.
    Vec3 emittedAt(const SurfacePoint& point) const;

    const Scene& scene_;
    EmitterTree tree_;
    /// For each triangle of each of its surfaces, its place among the tree's emitters.
    std::unordered_map<uint32_t, std::vector<uint32_t>> places_;
};

}  // namespace bake
