// Smooths noisy light as far as its own noise warrants, and never across a chart's edge or a wall.
#pragma once

#include "bake/lightmap/neighbours.h"
#include "bake/lightmap/strip.h"

namespace bake {

/// An a-trous filter that removes, at each scale, the details that are no stronger than the noise.
class Denoiser {
public:
    /// It reaches 15 texels each way, or 31 if it is `wide`.
    explicit Denoiser(const Neighbours& neighbours, bool wide = false);

    /// The colour's luminance decides the weights, and every channel is filtered with them. `variance` holds the same
    /// tiles, and one channel: a rough estimate for that luminance. Any thread may call it.
    void apply(Pages& light, Pages variance) const;

private:
    struct Pass {
        bool vertical;
        size_t distance;                ///< From a texel to its partners.
        std::vector<uint8_t> likeness;  ///< For each TexelIndex: the product along the way to the partner after it.
    };
    struct Weights {
        std::array<float, kTileTexels> before, after;
    };

    Pass doubled(const Pass& pass) const;
    /// From 0 to 1, and 0 for a partner in a tile that the pages do not hold.
    Weights likenessIn(const Pass& pass, const TileRow& row, const Pages& pages) const;
    void smoothVariance(const Pass& pass, size_t tile, const Pages& variance, Pages& smoothed) const;
    void markFireflies(size_t tile, const Pages& light, const Pages& rough, Pages& variance) const;
    void filter(const Pass& pass, size_t tile, const Pages& light, const Pages& variance, Pages& nextLight,
                Pages& nextVariance) const;

    TileGrid grid_;
    std::vector<Pass> passes_;
};

}  // namespace bake
