// Where a lightmap's light comes from: the contents of direction.ktx2 and direction.bin. docs/formats.md describes
// them.
#pragma once

#include <array>
#include <vector>

#include "bake/format/pixel.h"
#include "bake/format/texture.h"

namespace bake {

/// Two moments of the luminance over a texel's hemisphere. Unlike unit directions, they add up and can be filtered.
struct LightMoments {
    float total = 0;  ///< The integral of L, over pi.
    Vec3 lean;        ///< That of L times its direction, over pi. Along the normal it is the lightmap's luminance.
};

using DirectionTexel = std::array<uint8_t, 4>;

/// `light` is the luminance of the lightmap there, which gives the moments their size again.
DirectionTexel encodeDirection(const LightMoments& moments, float light);
LightMoments decodeDirection(DirectionTexel texel, float light);

/// For each of a ReceiverRecord's slots.
using DirectionRecord = std::array<DirectionTexel, 3>;

/// For one page.
struct Directions {
    Texture staticLight;                   ///< Rgba8Unorm.
    std::vector<DirectionRecord> records;  ///< One for each of the page's receivers.
};

}  // namespace bake
