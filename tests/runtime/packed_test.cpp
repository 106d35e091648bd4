// What our packer and encoders write, as Mesa draws it and as our own decoders read it.
#include "bake/core/sampling.h"
#include "bake/export/device_costs.h"
#include "bake/export/unpack.h"
#include "bake/image/texel_codec.h"
#include "bake/pack/tile_packer.h"
#include "runtime/fixtures/made_export.h"
#include "runtime/fixtures/spent.h"
#include "runtime/mesa.h"
#include "support/fixtures.h"

namespace bake::test {
namespace {

using enum PixelFormat;

/// Blocks that are even, ramps, edges and noise, which between them take each mode of an encoder.
std::vector<Vec4> variedTexels(int side) {
    Random random(1);
    const auto any = [&] { return Vec4{random.uniform(), random.uniform(), random.uniform(), random.uniform()}; };
    std::vector<Vec4> texels(size_t(side) * size_t(side));
    for (int block = 0; block < side * side / 16; ++block) {
        const Vec4 from = any();
        const Vec4 to = block % 3 == 0 ? from * 0.9f : any();
        for (int texel = 0; texel < 16; ++texel) {
            const int x = texel % 4;
            const int y = texel / 4;
            const std::array shares{0.0f, float(x + y) / 6, x < 2 ? 0.0f : 1, y < 2 ? 0.0f : 1, random.uniform()};
            const float share = shares[size_t(block) % shares.size()];
            texels[(block / (side / 4) * 4 + y) * side + block % (side / 4) * 4 + x] = from * (1 - share) + to * share;
        }
    }
    return texels;
}

TEST_CASE("Mesa decodes our ETC2 and ASTC blocks as we do") {
    const Mesa mesa;
    constexpr int kSide = 64;
    const PixelFormat format = GENERATE(Etc2Rgb, Etc2Rgba, Astc);
    const std::vector<Vec4> texels = variedTexels(kSide);
    const Texture texture = encodeTexels({{kSide, kSide}, 4, {asFloats(texels)}}, format);
    const std::vector<Vec4> ours = decodeTexels(texture, 0);
    const std::vector<Vec4> mesas = texelsOf(uploadTexture(texture), kSide, kSide);
    float worst = 0;
    for (size_t index = 0; index < ours.size(); ++index) {
        const Vec4 difference = ours[index] + mesas[index] * -1;
        worst = std::max({worst, maxComponent(abs(difference.xyz())), std::abs(difference.w)});
    }
    CAPTURE(infoOf(format).name);
    // ETC2 is exact. ASTC decodes to 16 bits, of which a device may keep the top 8.
    CHECK(255 * worst < (format == Astc ? 1.01 : 0.01));
}

/// Lamps over a floor with a soft shadow, so that patches of every size and both kinds of range occur.
TiledImage packedLamps(int size, const PoolFormats& formats) {
    const Grid<uint8_t> everywhere(size, size, 1);
    TilePacker packer(everywhere, 3, formats);
    for (uint32_t layer = 0; layer < 3; ++layer) {
        TileLayer light(size, size);
        for (int y = 0; y < size; ++y) {
            for (int x = 0; x < size; ++x) {
                const Vec3 toLamp{float(30 * int(layer) - x), float(20 - y), 12};
                const float lit = layer == 0 ? 1 : saturate(float(50 * int(layer) - x - y) / 3);
                const Vec3 value = Vec3{1, 0.7f, 0.2f * float(layer)} * (lit * std::pow(12 / length(toLamp), 3.0f));
                const float total = luminance(value) / normalize(toLamp).z;
                light.set(x, y, value, encodeDirection({total, normalize(toLamp) * total}, luminance(value)));
            }
        }
        packer.add(layer, light);
    }
    return packer.finish();
}

TEST_CASE("packed tiles are drawn as the CPU decodes them") {
    const PoolFormats formats =
        GENERATE(PoolFormats{Astc, Astc}, PoolFormats{Etc2Rgb, Etc2Rgba}, PoolFormats{Rgb8, Rgba8Unorm});
    CAPTURE(infoOf(formats.light).name);
    const Mesa mesa(formats.light == Astc ? "" : "astc");
    constexpr int kSize = 100;
    const TiledImage image = packedLamps(kSize, formats);
    for (const int side : {8, 16})
        CHECK(std::ranges::any_of(image.records, [&](const TileRecord& each) { return each.light().side == side; }));
    CHECK(std::ranges::any_of(image.records, [](const TileRecord& each) { return each.range().fromZero; }));

    DeviceRuntime runtime =
        runtimeOf({{.lights = {"a", "b"}, .pageCount = 1, .pageSize = kSize, .directional = true}, {{image}}});
    const std::array colors{Vec3{2, 1, 0}, Vec3{0.2f, 0.5f, 3}};
    setLights(runtime, colors);
    REQUIRE(runtime.update() == RuntimeFault::None);
    const PageTextures page = runtime.page(0);
    const TileDecoder decoder(image);
    const Image light = decoder.light(colors);
    const Grid<LightMoments> moments = decoder.moments(colors);
    const std::vector<Vec4> texels = texelsOf(page.lightmap, kSize, kSize);
    const std::vector<Vec4> leans =
        evaluate("vec4(bake_lean(texelFetch(source, p, 0)), 0.0)", kSize, kSize, GL_TEXTURE_2D, page.direction);

    // Mesa filters to 8 bits, and one step of those is 4.3% in the widest range.
    CHECK(worstError(texels, page.scale, kSize, [&](int x, int y) { return light.at(x, y); }) < 0.043);
    std::vector<Vec3> drawn, drawnLeans, wantedLeans;
    for (size_t index = 0; index < texels.size(); ++index) {
        drawn.push_back(texels[index].xyz() * page.scale);
        drawnLeans.push_back(leans[index].xyz() + Vec3::all(1));
        wantedLeans.push_back(moments.pixels[index].lean / moments.pixels[index].total + Vec3::all(1));
    }
    CHECK(relativeError(drawn, light.pixels) < 0.01);
    CHECK(relativeError(drawnLeans, wantedLeans) < 0.01);
}

TEST_CASE("an export's reported costs are what the driver is given") {
    const DeviceExport made = madeExport();
    const DeviceCosts costs = costsOf(made);
    const Spent spent = spentOn(made);
    CHECK(costs.worst.light == "torch");
    CHECK(costs.worst.draws == spent.lights[kTorch].draws);
    CHECK(costs.worst.texels == spent.lights[kTorch].texels());
    CHECK(costs.mostDraws == spent.lights[kLamp].draws);
    constexpr size_t kColorTable = 16 * (1 + kMadeLights);
    CHECK(costs.gpuBytes + kColorTable == spent.textureBytes);

    // Now the worst is one that reaches only half of a probe.
    DeviceExport withoutTorch = made;
    for (TiledImage& mip : withoutTorch.lighting.reflections->mips) {
        for (TileRecord& record : mip.records) {
            if (record.layer() == 1 + kTorch) record = TileRecord::of(0, record.range(), {}, {});
        }
    }
    CHECK(costsOf(withoutTorch).worst.texels == spent.lights[kLamp].texels());
}

}  // namespace
}  // namespace bake::test
