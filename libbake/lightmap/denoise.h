// Smooths gathered light as far as its own noise warrants, and never across a chart's edge or a wall.
#pragma once

#include "bake/lightmap/neighbours.h"

namespace bake {

/// An a-trous filter in which pairs of texels exchange light, so that it neither makes nor loses any. A pair exchanges
/// less the more their difference exceeds their noise.
class Denoiser {
public:
    explicit Denoiser(const Neighbours& neighbours);

    /// `variance` is a rough estimate for each texel's luminance. Any thread may call it.
    void apply(Image& image, std::vector<float> variance) const;

private:
    struct Pass {
        size_t stride;                  ///< From a texel to its partner.
        std::vector<uint8_t> likeness;  ///< The product along the way there.
    };
    std::vector<Pass> passes_;
};

}  // namespace bake
