// Packs sketched layers as tiles, several times as fast as pack/tile_packer does. A sketch is known to be smooth, so
// nothing is fitted, and the layers that it does not replace are only copied.
#pragma once

#include "bake/atlas/pages.h"
#include "bake/format/tiles.h"
#include "bake/live/sketch_sites.h"

namespace bake {

struct SketchedPage {
    std::span<const Pages> layers;  ///< One for each layer, with or without the channels of a direction.
    std::span<const TileSites> sites;
    int page = 0;
};

/// The touched layers are the sketch's. The others are those of `earlier`, which has plain pools, and may be null if
/// there are none.
TiledImage quickTiles(const SketchedPage& sketch, const std::vector<bool>& touched, const TiledImage* earlier);

}  // namespace bake
