// Drops the long, dim tail of a dynamic light's layer.
#pragma once

#include "bake/image/image.h"

namespace bake {

struct SparseTexel {
    uint32_t index;
    Rgba8 rgbm;
};

struct SparseLayer {
    float range = 0;                  ///< A texel's colour is decodeRgbm() times this.
    std::vector<SparseTexel> texels;  ///< In reading order.
};

/// Keeps the share `keep` of the layer's luminance. Texels under a threshold a go. A hard cut would show as an edge,
/// so from there to b = 2 a a texel of luminance I is scaled by 1 - ((b - I) / (b - a))^4.
SparseLayer trimLayer(const Image& layer, float keep);

}  // namespace bake
