#include "bake/lightmap/lightmap_folder.h"

#include <utility>

#include "bake/image/texel_codec.h"

namespace bake {
namespace {

bool holdsLight(PixelFormat format) {
    using enum PixelFormat;
    constexpr PixelFormat kFormats[] = {Rgb9e5, R11g11b10f, Rgbm8, Rgba16f, Rgba32f, AstcHdr};
    return std::ranges::count(kFormats, format) > 0;
}

ScaledTexture encoded(const Image& light, PixelFormat format) {
    const TexelView texels{{light.width, light.height}, 3, {asFloats(light.pixels)}};
    const float scale = scaleToFit(texels, format);
    return {encodeTexels(texels, format, scale), scale};
}

/// All but the receivers and their directions.
BakedFolder smallPartsOf(const Lightmaps& lightmaps, PixelFormat format) {
    if (!holdsLight(format))
        throw Error(infoOf(format).name, " cannot hold a lightmap; use rgb9e5, or another format with a high range");
    BakedFolder folder;
    folder.lightmap = encoded(lightmaps.staticLight, format);
    for (const FinishedPage& page : lightmaps.furtherPages)
        folder.furtherPages.push_back({encoded(page.staticLight, format), {}});
    folder.shadowmasks = lightmaps.shadowmasks;
    folder.sharedMeshes = lightmaps.sharedMeshes;
    folder.lightmapPadding = lightmaps.padding;
    if (!lightmaps.probes.sh.empty()) folder.probes = lightmaps.probes;
    if (!lightmaps.keyedProbes.sh.empty()) folder.keyedProbes = lightmaps.keyedProbes;
    return folder;
}

}  // namespace

BakedFolder toBakedFolder(const Lightmaps& lightmaps, PixelFormat format) {
    BakedFolder folder = smallPartsOf(lightmaps, format);
    folder.receivers = lightmaps.receivers;
    for (size_t i = 0; i < folder.furtherPages.size(); ++i)
        folder.furtherPages[i].receivers = lightmaps.furtherPages[i].receivers;
    folder.directions = lightmaps.directions;
    return folder;
}

BakedFolder takeBakedFolder(Lightmaps& lightmaps, PixelFormat format) {
    BakedFolder folder = smallPartsOf(lightmaps, format);
    folder.receivers = std::exchange(lightmaps.receivers, {});
    for (size_t i = 0; i < folder.furtherPages.size(); ++i)
        folder.furtherPages[i].receivers = std::exchange(lightmaps.furtherPages[i].receivers, {});
    folder.directions = std::exchange(lightmaps.directions, {});
    return folder;
}

}  // namespace bake
