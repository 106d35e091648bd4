// A mixed light: its bounce is in the lightmap, its shadows are in shadowmask.ktx2, and the shader draws the rest.
#pragma once

#include <cstdint>

#include "bake/format/vector.h"

namespace bake {

constexpr uint32_t kMaskChannels = 4;

struct MaskedLight {
    uint32_t channel = 0;
    /// Lights that share a channel have boxes that do not meet. Outside its box, a light's direct part is baked too.
    /// Empty if the channel is the light's alone, everywhere.
    Box reach;

    /// The share of its direct light that the shader draws at a place. It is bake_mixedShare() of shadowmask.glsl.
    float drawnShareAt(Vec3 position) const {
        // The outer tenth of the box fades, so that no seam shows where a texel and a pixel disagree.
        constexpr float kFadingShare = 0.1f;
        if (reach.empty()) return 1;
        const Vec3 inside = min(position - reach.low, reach.high - position);
        float least = 1;
        for (int axis = 0; axis < 3; ++axis)
            least = std::min(least, inside[axis] / (kFadingShare * reach.size()[axis]));
        return std::max(least, 0.0f);
    }
};

}  // namespace bake
