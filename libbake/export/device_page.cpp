#include "bake/export/device_parts.h"
#include "bake/image/texel_codec.h"
#include "bake/pack/tile_packer.h"

namespace bake {
namespace {

TileLayer staticLayerOf(const Image& light, const Directions* directions) {
    TileLayer layer(light.width, light.height);
    for (int y = 0; y < light.height; ++y) {
        for (int x = 0; x < light.width; ++x) {
            DirectionTexel direction{};
            const size_t texel = size_t(y) * size_t(light.width) + size_t(x);
            if (directions != nullptr)
                std::copy_n(&directions->staticLight.levels[0][texel * direction.size()], direction.size(),
                            direction.begin());
            layer.set(x, y, light.at(x, y), direction);
        }
    }
    return layer;
}

TileLayer dynamicLayerOf(const Receivers& receivers, size_t light, const Directions* directions) {
    TileLayer layer(receivers.size, receivers.size);
    forEachReceiver(receivers, light, [&](size_t record, size_t slot, int x, int y, Vec3 value) {
        layer.set(x, y, value, directions != nullptr ? directions->records[record][slot] : DirectionTexel{});
    });
    return layer;
}

float brightestChannel(const Image& image) {
    float most = 0;
    for (const Vec3 texel : image.pixels) {
        if (isFinite(texel)) most = std::max(most, maxComponent(texel));
    }
    return most;
}

/// Texels that nothing reads continue the others, which leaves the blocks at a chart's edge less to hold.
void fillUnread(Grid<Vec4>& image, const Grid<uint8_t>& read) {
    const int across = tilesAlong(image.width);
    for (int tile = 0; tile < across * tilesAlong(image.height); ++tile) {
        const TileMask matters = maskOfTile(read, size_t(tile));
        if (matters.none() || matters.all()) continue;
        const auto forEachTexel = [&](const auto& visit) {
            for (int texel = 0; texel < int(kTexelsInTile); ++texel) {
                const int x = tile % across * kTileSide + texel % kTileSide;
                const int y = tile / across * kTileSide + texel / kTileSide;
                if (image.contains(x, y)) visit(size_t(texel), image.at(x, y));
            }
        };
        TileValues values{};
        forEachTexel([&](size_t texel, const Vec4& pixel) { values[texel] = pixel; });
        fillTile(values, matters);
        forEachTexel([&](size_t texel, Vec4& pixel) { pixel = values[texel]; });
    }
}

/// The share of the read texels in which some channel is visibly off.
double spoiledShare(const std::vector<Vec4>& exact, const std::vector<Vec4>& stored, const Grid<uint8_t>& read) {
    // A tenth of a lamp's direct light shows in its shadow, and a light that it should not reach.
    constexpr float kVisible = 0.1f;
    size_t spoiled = 0;
    size_t count = 0;
    for (size_t texel = 0; texel < exact.size(); ++texel) {
        if (read.pixels[texel] == 0) continue;
        const Vec4 miss = stored[texel] + exact[texel] * -1;
        ++count;
        if (std::max(maxComponent(abs(miss.xyz())), std::abs(miss.w)) > kVisible) ++spoiled;
    }
    return count > 0 ? double(spoiled) / double(count) : 0;
}

/// Its channels have nothing to do with each other, and block compression counts on that they have.
Texture packShadowmask(const Texture& mask, const Grid<uint8_t>& read, TextureFamily family) {
    constexpr double kMostSpoiled = 0.005;
    if (family == TextureFamily::Plain) return mask;
    Grid<Vec4> exact(read.width, read.height);
    exact.pixels = decodeTexels(mask, 0);
    fillUnread(exact, read);
    const Texture packed = encodeTexels({mask.shape, 4, {asFloats(exact.pixels)}}, rgbaFormatOf(family));
    return spoiledShare(exact.pixels, decodeTexels(packed, 0), read) <= kMostSpoiled ? packed : mask;
}

}  // namespace

PixelFormat rgbFormatOf(TextureFamily family) {
    constexpr PixelFormat kFormats[] = {PixelFormat::Astc, PixelFormat::Etc2Rgb, PixelFormat::Rgb8};
    return kFormats[size_t(family)];
}

PixelFormat rgbaFormatOf(TextureFamily family) {
    constexpr PixelFormat kFormats[] = {PixelFormat::Astc, PixelFormat::Etc2Rgba, PixelFormat::Rgba8Unorm};
    return kFormats[size_t(family)];
}

DevicePage packPage(const Master& master, size_t page, const Grid<uint8_t>& read, TextureFamily family) {
    const BakedFolder& baked = master.baked;
    const Directions* directions = baked.directions.empty() ? nullptr : &baked.directions[page];
    PoolFormats formats{rgbFormatOf(family)};
    if (directions != nullptr) formats.direction = rgbaFormatOf(family);

    TilePacker packer(read, brightestChannel(lightmapWithAllLights(master, page)), formats);
    packer.add(0, staticLayerOf(master.staticLight[page], directions));
    const Receivers* receivers = receiversOfPage(baked, page);
    if (receivers != nullptr) {
        for (size_t light = 0; light < receivers->lights.size(); ++light)
            packer.add(uint32_t(light + 1), dynamicLayerOf(*receivers, light, directions));
    }

    DevicePage packed{packer.finish()};
    if (!baked.shadowmasks.empty()) packed.shadowmask = packShadowmask(baked.shadowmasks[page], read, family);
    return packed;
}

}  // namespace bake
