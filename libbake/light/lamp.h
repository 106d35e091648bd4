// A point, spot or directional light.
#pragma once

#include "bake/light/light_source.h"
#include "bake/scene/punctual.h"
#include "bake/trace/lamp_shape.h"

namespace bake {

/// Its strength and its cosine are those of its centre, as an engine draws them. Its radius only softens its shadows.
class Lamp : public LightSource {
public:
    /// `index` is the light's place in the scene, if it has one. The obstacles must outlive it.
    Lamp(const Light& light, uint32_t layer, bool bounceOnly, const Obstacles& obstacles, uint32_t index = kNobody,
         const std::optional<MaskedLight>& mask = {});

    const PunctualLight punctual;
    const LampShape shape;

    LightSample sample(const ShadingPoint& at, Vec2 u) const override;
    float power() const override;
    Box bounds() const override;
    bool isHiddenFrom(const Box& places) const override { return shape.isHiddenFrom(places); }
};

}  // namespace bake
