// JPEGs with a gain map: an ordinary picture, and after it a second one that says how much brighter each place is.
#pragma once

#include <optional>

#include "bake/format/bytes.h"
#include "bake/image/image.h"

namespace bake {

struct GainMap {
    ByteSpan jpeg;
    Vec3 leastStops, mostStops;  ///< What the map's 0 and 1 stand for.
    Vec3 gamma = Vec3::all(1);
    Vec3 baseOffset, resultOffset;
};

/// The map that Adobe's XMP (Ultra HDR) or ISO 21496-1 describes. Nothing if there is none that leads to a brighter
/// picture.
std::optional<GainMap> findGainMap(ByteSpan jpegFile);

/// Whether a file of any format names a gain map, of any maker.
bool mentionsGainMap(ByteSpan file);

/// At full strength. `picture` is linear, and `stored` has the map's values as its file does, at any size.
void applyGainMap(Image& picture, const GainMap& map, const Image& stored);

}  // namespace bake
