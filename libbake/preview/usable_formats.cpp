#include "bake/preview/usable_formats.h"

#include "bake/image/texel_codec.h"

namespace bake {
namespace {

Receivers noReceivers(const ScaledTexture& lightmap) {
    Receivers none{lightmap.texture.shape.width};
    for (const Vec4 texel : decodeTexels(lightmap.texture, 0))
        none.max = std::max(none.max, maxComponent(texel.xyz()) * lightmap.scale);
    return none;
}

}  // namespace

Texture inUsableFormat(const Texture& texture, bool (*allowed)(PixelFormat)) {
    if (allowed(texture.format)) return texture;
    std::vector<std::vector<Vec4>> levels(texture.levels.size());
    TexelView view{texture.shape, 4};
    for (size_t level = 0; level < levels.size(); ++level)
        view.levels.push_back(asFloats(levels[level] = decodeTexels(texture, level)));
    return encodeTexels(view, PixelFormat::Rgba16f);
}

BakedFolder usableLightmap(const BakedFolder& baked, bool (*allowed)(PixelFormat)) {
    BakedFolder usable;
    if (!baked.lightmap) return usable;
    const auto converted = [&](const ScaledTexture& stored) {
        return ScaledTexture{inUsableFormat(stored.texture, allowed), stored.scale};
    };
    usable.lightmap = converted(*baked.lightmap);
    usable.receivers = baked.receivers ? *baked.receivers : noReceivers(*baked.lightmap);
    for (const LightmapPage& page : baked.furtherPages)
        usable.furtherPages.push_back({converted(page.lightmap), page.receivers});
    usable.directions = baked.directions;
    usable.shadowmasks = baked.shadowmasks;
    return usable;
}

}  // namespace bake
