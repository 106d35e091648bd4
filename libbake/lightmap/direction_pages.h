// From the moments of finished layers, and from the shadows of mixed lights, to the bytes that a device reads.
#pragma once

#include <functional>

#include "bake/atlas/pages.h"
#include "bake/format/directions.h"

namespace bake {

/// A directional layer has these after its colour: LightMoments::total, and then the three of the lean.
constexpr size_t kDirectionalChannels = kColorChannels + 4;

DirectionTexel directionAt(const Pages& layer, TexelIndex texel);

/// Rgba8Unorm, from a function of the page's texels.
Texture textureOfPage(const TileGrid& grid, int page, const std::function<Rgba8(TexelIndex)>& texelAt);

}  // namespace bake
