// Turns a layer's traced tiles into its pages: denoised, filled under walls, and stitched.
#pragma once

#include <optional>

#include "bake/atlas/seams.h"
#include "bake/lightmap/denoise.h"
#include "bake/lightmap/settings.h"

namespace bake {

/// It works on any number of channels and pages, and only on the tiles that a layer has.
class LayerFinisher {
public:
    LayerFinisher(TileGrid grid, std::span<const TracedTile> tiles, std::span<const SeamPoint> seams,
                  const Obstacles& obstacles, const LightmapSettings& settings);

    /// Frees the layer's part of the tiles. Different threads may finish different layers.
    Pages finish(std::span<TracedTile> tiles, uint32_t layer, size_t channels) const;

    /// Spreads the charts of a page into the unused texels around them, which compresses better than black.
    void pad(Image& picture, int page) const;

private:
    void fill(Pages& light) const;
    void stitch(Pages& light) const;

    Neighbours neighbours_;
    Stitcher stitcher_;
    std::optional<Denoiser> denoiser_;
};

/// One channel: the luminance of all layers together, as it was traced.
Pages totalLuminance(TileGrid grid, std::span<const TracedTile> tiles, size_t layers);

}  // namespace bake
