// From charts to a layout: shares meshes, keeps earlier places, and packs the rest.
#pragma once

#include "bake/atlas/chart.h"
#include "bake/atlas/layout.h"

namespace bake {

struct PlacedCharts {
    AtlasLayout layout;
    size_t chartCount = 0;
};

/// Throws an Error if they do not fit, with the size that would hold them.
PlacedCharts placeCharts(const Scene& scene, std::vector<Chart> charts, const LayoutSettings& settings,
                         Journal& journal);

/// Whether so many charts fit an atlas of `settings.size`, when each is as small as it can be.
bool hasRoomFor(size_t charts, const LayoutSettings& settings);

}  // namespace bake
