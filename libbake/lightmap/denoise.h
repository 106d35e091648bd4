// Smooths gathered light as far as its own noise warrants, and never across a chart's edge or a wall.
#pragma once

#include "bake/lightmap/neighbours.h"

namespace bake {

/// An a-trous filter that removes, at each scale, the details that are no stronger than the noise.
class Denoiser {
public:
    explicit Denoiser(const Neighbours& neighbours);

    /// `variance` is a rough estimate, for each texel's luminance. Any thread may call it.
    void apply(Image& image, const std::vector<float>& variance) const;

private:
    struct Pass {
        size_t stride;                  ///< From a texel to its partner.
        std::vector<uint8_t> likeness;  ///< The product along the way there.
    };
    /// Whole rows of the atlas, from texel `first` on.
    std::vector<Vec3> filtered(std::span<const Vec3> pixels, const float* roughVariance, size_t first) const;

    std::vector<Pass> passes_;
};

}  // namespace bake
