// Drops the long, dim tail of a dynamic light's layer.
#pragma once

#include "bake/atlas/pages.h"

namespace bake {

struct SparseTexel {
    uint32_t index;  ///< x + size * y.
    Rgba8 rgbm;
};

/// One dynamic light on one page.
struct SparseLayer {
    float range = 0;  ///< A texel's colour is decodeRgbm() times this.
    std::vector<SparseTexel> texels;
    std::vector<Rgba8> directions;  ///< One DirectionTexel for each texel, or none.
};

// Texels under a threshold a go. A hard cut would show as an edge, so from there to b = 2 a a texel of luminance I is
// scaled by 1 - ((b - I) / (b - a))^4. The two functions differ in the threshold.

/// Drops only what cannot be seen: see negligibleLight(). `total` has one channel, the luminance of all lights
/// together.
SparseLayer trimUnseen(const Pages& layer, int page, const Pages& total);

/// Keeps the share `keep` of the layer's luminance. What goes is mostly the bounce that lights its shadows.
SparseLayer trimToShare(const Pages& layer, int page, float keep);

}  // namespace bake
