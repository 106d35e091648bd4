// Smooths gathered light as far as its own noise warrants, and never across a chart's edge or a wall.
#pragma once

#include "bake/lightmap/neighbours.h"

namespace bake {

/// An a-trous filter that removes, at each scale, the details that are no stronger than the noise.
class Denoiser {
public:
    explicit Denoiser(const Neighbours& neighbours);

    /// `roughVariance` is of each texel's luminance. Any thread may call it.
    void apply(Image& image, const std::vector<float>& roughVariance) const;

private:
    struct Pass {
        size_t stride;                  ///< From a texel to its partner.
        std::vector<uint8_t> likeness;  ///< The product along the way there.
    };
    std::vector<Pass> passes_;
};

}  // namespace bake
