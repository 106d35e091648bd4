#include "bake/image/preview_sky.h"

#include <bit>

#include "bake/image/exr.h"

namespace bake {

Bytes encodePreviewSky(const Environment& environment) {
    // The least at which toCube() is exact. A larger one would outweigh the rest of a small bake.
    constexpr int kSide = 128;
    return encodeExr(layOutFaces(toCube(environment, kSide), CubeLayout::VerticalStrip));
}

Environment decodePreviewSky(ByteSpan bytes) {
    const Image strip = decodeExr(bytes);
    if (strip.height != 6 * strip.width || !std::has_single_bit(unsigned(strip.width)))
        throw Error("is not the six faces of a sky; bake it again");
    Environment environment{{}, cutFaces(strip, CubeLayout::VerticalStrip)};
    repairPixels(environment.cube.texels, environment.cube.size);
    return environment;
}

}  // namespace bake
