// Light through the compact forms, and back.
#include "bake/core/sampling.h"
#include "bake/export/device_parts.h"
#include "bake/export/unpack.h"
#include "bake/image/texel_codec.h"
#include "bake/pack/tile_packer.h"
#include "support/fixtures.h"

namespace bake::test {
namespace {

constexpr TextureFamily kFamilies[] = {TextureFamily::Astc, TextureFamily::Etc2, TextureFamily::Plain};

Image imageOf(int width, int height, const std::function<Vec3(float, float)>& light) {
    Image image(width, height);
    for (int y = 0; y < height; ++y) {
        for (int x = 0; x < width; ++x) image.at(x, y) = light(float(x), float(y));
    }
    return image;
}

TiledImage packed(const std::vector<Image>& layers, TextureFamily family, const Grid<uint8_t>* read = nullptr) {
    const Grid<uint8_t> everywhere(layers[0].width, layers[0].height, 1);
    float max = 0;
    for (const Image& layer : layers) max += maxComponent(std::ranges::max(layer.pixels, {}, maxComponent));
    TilePacker packer(read != nullptr ? *read : everywhere, max, {rgbFormatOf(family)});
    for (size_t index = 0; index < layers.size(); ++index) {
        TileLayer layer(everywhere.width, everywhere.height);
        for (int y = 0; y < everywhere.height; ++y) {
            for (int x = 0; x < everywhere.width; ++x) layer.set(x, y, layers[index].at(x, y));
        }
        packer.add(uint32_t(index), layer);
    }
    return packer.finish();
}

/// A coloured lamp just over a floor, with a soft shadow across it.
Image lampLight(int width, int height, Random& random) {
    const Vec2 place{random.uniform(0, float(width)), random.uniform(0, float(height))};
    const Vec3 color = Vec3{1, random.uniform(0.2f, 1), random.uniform(0.2f, 1)} * std::exp2(random.uniform(-12, 12));
    const float edge = random.uniform(0, float(width));
    return imageOf(width, height, [&](float x, float y) {
        const float falloff = std::pow(1 + (square(x - place.x) + square(y - place.y)) / 100, -1.5f);
        return color * falloff * (0.1f + saturate((x + 0.3f * y - edge) / 3));
    });
}

TEST_CASE("each layer comes back, whatever its strength beside the others and the image's size") {
    Random random(1);
    for (const TextureFamily family : kFamilies) {
        for (int round = 0; round < 3; ++round) {
            const int width = 20 + int(random.below(60));
            const int height = 20 + int(random.below(60));
            std::vector<Image> layers(3);
            for (Image& layer : layers) layer = lampLight(width, height, random);
            const TiledImage image = packed(layers, family);
            const TileDecoder decoder(image);
            for (uint32_t layer = 0; layer < layers.size(); ++layer) {
                CAPTURE(family, round, layer);
                // ETC2 has half the bits, and four greys for eight texels: too few for this steep a falloff.
                const double limit = family == TextureFamily::Etc2 ? 0.04 : 0.015;
                CHECK(relativeError(decoder.layer(layer).pixels, layers[layer].pixels) < limit);
            }
        }
    }
}

TEST_CASE("a tile takes as few samples as its light allows, and none where it is dark") {
    const Image light = imageOf(64, 16, [](float x, float y) {
        const float ramp = std::exp2(0.1f * x + 0.05f * y);
        const float hump = 2 + std::cos((x - 23.5f) / 5);
        const float bars = int(x) % 2 == 0 ? 1 : 2;
        return Vec3::all(std::array{ramp, hump, bars, 0.0f}[size_t(x) / kTileSide]);
    });
    const TiledImage image = packed({light}, TextureFamily::Plain);
    REQUIRE(image.firstRecords == std::vector<uint32_t>{0, 1, 2, 3, 3});
    CHECK(image.records[0].light().side == 4);
    CHECK(image.records[1].light().side == 8);
    CHECK(image.records[2].light().side == 16);
}

TEST_CASE("texels that nothing reads cost no samples") {
    Grid<uint8_t> read(16, 16);
    const Image light = imageOf(16, 16, [&](float x, float y) {
        read.at(int(x), int(y)) = x < 9;
        return Vec3::all(x < 9 ? 5 : 0);
    });
    const TiledImage image = packed({light}, TextureFamily::Plain, &read);
    CHECK(image.records.at(0).light().side == 4);
    CHECK(relativeError(TileDecoder(image).layer(0).at(8, 8), Vec3::all(5)) < 0.003);
}

TEST_CASE("a room that is ten thousand times dimmer keeps its light, and a sealed one stays black") {
    const Image light = imageOf(48, 16, [](float x, float y) {
        const float lit = 1 + y / 16;
        const float dim = 1e-4f * lit * (x < 24 ? 1 : 2);
        return Vec3::all(x < 16 || x >= 40 ? lit : x < 32 ? dim : 0);
    });
    for (const TextureFamily family : kFamilies) {
        CAPTURE(family);
        const TiledImage image = packed({light}, family);
        const Image back = TileDecoder(image).layer(0);
        CHECK(relativeError(back.at(20, 9), light.at(20, 9)) < 0.02);
        CHECK(relativeError(back.at(28, 3), light.at(28, 3)) < 0.02);
        CHECK(back.at(39, 8) == Vec3{});
    }
}

TEST_CASE("a pool that outgrows a sheet goes on in the next, and no two patches overlap") {
    constexpr size_t kCellsInSheet = size_t{kMaxSheetSide / kTileSide} * (kMaxSheetSide / kTileSide);
    PoolBuilder builder(PixelFormat::Rgb8);
    size_t count = 0;
    const auto colorOf = [](size_t patch) { return std::array{uint8_t(patch), uint8_t(patch >> 8)}; };
    for (; count < kCellsInSheet + 2000; ++count) {
        const int side = count % 20 == 0 ? 4 : count % 20 == 1 ? 8 : 16;
        const Vec4 color = Vec4{float(colorOf(count)[0]), float(colorOf(count)[1]), 0, 255} * (1 / 255.0f);
        const PatchSamples patch{side, std::vector(size_t(side) * size_t(side), color)};
        builder.add(std::span(&patch, 1));
    }
    const auto [texture, places] = builder.finish();
    CHECK(texture.shape.depth == 2);
    size_t wrong = 0;
    for (size_t patch = 0; patch < count; ++patch) {
        const PatchPlace place = TileRecord::of(0, {}, places[patch], {}).light();
        for (const int step : {0, place.side - 1}) {
            const size_t row = size_t(place.sheet * texture.shape.height) + size_t(place.y + step);
            const uint8_t* texel = &texture.levels[0][row * texture.rowBytes(0) + 3 * size_t(place.x + step)];
            wrong += std::array{texel[0], texel[1]} != colorOf(patch);
        }
    }
    CHECK(wrong == 0);
}

BakedCubemap cubemapOf(const std::function<Vec3(int)>& radianceOfTexel) {
    constexpr int kSide = 16;
    std::vector<Vec3> texels;
    texels.reserve(size_t{6} * kSide * kSide);
    for (int texel = 0; texel < 6 * kSide * kSide; ++texel) texels.push_back(radianceOfTexel(texel));
    return {{encodeTexels({{kSide, kSide, 0, 6}, 3, {asFloats(texels)}}, PixelFormat::Rgba32f)}};
}

double errorOfPacked(const BakedCubemap& exact, const DeviceCubemap& cubemap) {
    std::vector<Vec3> wanted, got;
    for (const Vec4 texel : decodeTexels(exact.texture, 0)) wanted.push_back(texel.xyz());
    for (const Vec4 texel : radianceOfLevel(cubemap, 0)) got.push_back(texel.xyz());
    return relativeError(got, wanted);
}

TEST_CASE("a sky is compressed only if that does not show") {
    const BakedCubemap smooth = cubemapOf([](int texel) {
        const int row = texel / 16;
        return Vec3{2, 3, 5} * float(100 + row);
    });
    const DeviceCubemap small = packCubemap(smooth, TextureFamily::Astc);
    CHECK(small.texture.format == PixelFormat::Astc);
    CHECK(errorOfPacked(smooth, small) < 0.01);

    Random random(1);
    const BakedCubemap city = cubemapOf([&](int) {
        return Vec3{std::exp2(random.uniform(0, 20)), std::exp2(random.uniform(0, 20)), 1};
    });
    for (const TextureFamily family : kFamilies) {
        const DeviceCubemap kept = packCubemap(city, family);
        CHECK(kept.texture.format == PixelFormat::Rgb9e5);
        CHECK(errorOfPacked(city, kept) < 0.003);
    }
    const BakedCubemap black = cubemapOf([](int) { return Vec3{}; });
    CHECK(radianceOfLevel(packCubemap(black, TextureFamily::Astc), 0)[0].xyz() == Vec3{});
}

}  // namespace
}  // namespace bake::test
