// The light of a bake for an engine that takes one plain lightmap, and knows no switch and no shadowmask.
#pragma once

#include "bake/export/scene_atlas.h"

namespace bake {

struct FlatLight {
    std::vector<Image> pages;   ///< Irradiance / pi, with every light on and the charts padded.
    std::vector<Vec3> samples;  ///< Some of the texels that surfaces show, evenly spread over all pages.
};

/// Adds the direct light of mixed lights through their shadowmask. Call it before their lights are removed.
FlatLight flatLightmaps(const Master& master, const AtlasLayout& layout, Journal& journal);

/// The median luminance of those that are not black; 0 if all are.
float usualLuminance(std::span<const Vec3> samples);

/// The luminance to expose for: the usual one, unless that would burn out the brightest tenth. Most of a building's
/// surface can lie in its dim inside, while it is seen from outside.
float meteredLuminance(std::span<const Vec3> samples);

/// The power of two that brings a surface of middling colour, under this irradiance / pi, to about a mid grey.
float exposureFor(float usualLight);

/// Lines for the summary: what the bake holds that one plain lightmap cannot show.
std::vector<std::string> lossesOfFlatLight(const BakedFolder& baked);

}  // namespace bake
