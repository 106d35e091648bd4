// The texels that a sketch traces: about one in 28. They depend on the atlas alone, and are kept with it.
#pragma once

#include "bake/atlas/texels.h"

namespace bake {

constexpr uint32_t kNoChart = UINT32_MAX;

struct TileSites {
    std::vector<TexelPoints> sites;  ///< Each chart in the tile has at least one.
    std::vector<uint32_t> charts;    ///< For each cell; empty if there are no sites.
};

/// For each tile, as a TileGrid numbers them.
std::vector<TileSites> chooseSites(const Scene& scene, const AtlasLayout& layout);

}  // namespace bake
