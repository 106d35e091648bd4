// Shares the shadowmask's four channels among the mixed lights.
#pragma once

#include "bake/core/journal.h"
#include "bake/light/lamp.h"
#include "bake/light/layers.h"

namespace bake {

/// With more than four mixed lights, gives each a box around where it shines, and a channel that no box which meets it
/// has. The strongest choose first. One that finds no channel is baked whole, with a warning.
void fitShadowmask(const Scene& scene, LightLayers& layers, Journal& journal);

/// Gives a patch 1 for all of a mixed lamp's light that gets there, so that transport finds its shadows as it finds any
/// other's. Its layer is the lamp's channel.
class LampShadow : public LightSource {
public:
    /// The lamp must outlive it.
    LampShadow(const Lamp& lamp, const MaskedLight& mask);

    LightSample sample(const ShadingPoint& at, Vec2 u) const override;
    float power() const override { return 0; }
    Box bounds() const override;

private:
    const Lamp& lamp_;
    Box reach_;
};

}  // namespace bake
