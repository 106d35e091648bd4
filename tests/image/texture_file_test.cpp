#include "bake/image/texture_file.h"

#include <numeric>

#include "bake/format/json.h"
#include "bake/image/exr.h"
#include "bake/image/texel_codec.h"
#include "support/fixtures.h"
#include "support/process.h"

namespace bake::test {
namespace {

using enum PixelFormat;

/// Smooth values, with three mips.
struct Source {
    std::vector<std::vector<Vec3>> levels{3};
    TexelView view;

    explicit Source(TextureShape shape, float peak = 1) : view{shape} {
        for (size_t level = 0; level < levels.size(); ++level) {
            for (size_t i = 0; i < shape.texelsAt(level); ++i)
                levels[level].push_back(Vec3{1, 0.8f, 0.6f} * (peak * (0.9f + 0.1f * std::sin(0.05f * float(i)))));
            view.levels.push_back(asFloats(levels[level]));
        }
    }
};

TEST_CASE("every format comes back from every container") {
    for (const TextureShape shape : {TextureShape{6, 6, 0, 6}, TextureShape{5, 3}, TextureShape{6, 6, 5}}) {
        for (const PixelFormat format : {R8, R16f, Rgba8Unorm, Rgba16f, Rgba32f, Rgb9e5, R11g11b10f, AstcHdr}) {
            const Texture texture = encodeTexels(Source(shape).view, format);
            for (const Bytes& file : {encodeTextureFile(texture, ".ktx2"), encodeTextureFile(texture, ".ktx2", true),
                                      encodeTextureFile(texture, ".ktx"), encodeTextureFile(texture, ".dds")}) {
                const Texture read = decodeTextureFile(file);
                INFO(infoOf(format).name);
                CHECK((read.format == format && read.shape == shape && read.levels == texture.levels));
            }
        }
    }
}

TEST_CASE("light past a format's range is scaled, not clamped, and the loss is measured") {
    const Source source({8, 8}, 3e5f);
    for (const auto& limit :
         {std::pair(Rgba16f, 3e-4), {Rgb9e5, 2e-3}, {R11g11b10f, 8e-3}, {Rgbm8, 4e-3}, {AstcHdr, 2e-2}}) {
        const float scale = scaleToFit(source.view, limit.first);
        const Texture texture = encodeTexels(source.view, limit.first, scale);
        const double error = relativeError(pictureOfLevel({texture, scale}, 0).pixels, source.levels[0]);
        CHECK(error < limit.second);
        CHECK(encodingError(source.view, texture, scale) >= 0.999 * error);
    }
    CHECK(scaleToFit(Source({8, 8}, 6e4f).view, Rgba16f) == 1);
}

TEST_CASE("KTX2 follows the Khronos rules, field by field") {
    struct Expected {
        PixelFormat format;
        size_t vkFormat, typeSize, blockBytes, model;
        std::vector<std::array<size_t, 3>> samples;  ///< Offset, length less one, channel.
    };
    const TempFolder folder;
    for (const Expected& expected : std::vector<Expected>{
             {R8, 9, 1, 1, 1, {{0, 7, 0}}},
             {R16f, 76, 2, 2, 1, {{0, 15, 0xc0}}},
             {Rgbm8, 37, 1, 4, 1, {{0, 7, 0}, {8, 7, 1}, {16, 7, 2}, {24, 7, 15}}},
             {Rgba16f, 97, 2, 8, 1, {{0, 15, 0xc0}, {16, 15, 0xc1}, {32, 15, 0xc2}, {48, 15, 0xcf}}},
             {Rgba32f, 109, 4, 16, 1, {{0, 31, 0xc0}, {32, 31, 0xc1}, {64, 31, 0xc2}, {96, 31, 0xcf}}},
             {R11g11b10f, 122, 4, 4, 1, {{0, 10, 0x80}, {11, 10, 0x81}, {22, 9, 0x82}}},
             {Rgb9e5, 123, 4, 4, 1, {{0, 8, 0}, {27, 4, 0x20}, {9, 8, 1}, {27, 4, 0x21}, {18, 8, 2}, {27, 4, 0x22}}},
             {Astc, 157, 1, 16, 162, {{0, 127, 0}}},
             {AstcHdr, 1000066000, 1, 16, 162, {{0, 127, 0xc0}}}}) {
        INFO(infoOf(expected.format).name);
        const Bytes file = encodeTextureFile(encodeTexels(Source({5, 5, 0, 6}).view, expected.format), ".ktx2");
        const Json read = Json::parse(askJudge("read_ktx2.js", {writeFile(folder / "a.ktx2", file)})),
                   &descriptor = read["dataFormatDescriptor"][0];
        const auto fields = [](const Json& owner, std::initializer_list<const char*> keys) {
            std::vector<size_t> values;
            for (const char* key : keys) values.push_back(owner[key].index());
            return values;
        };
        CHECK(fields(read, {"vkFormat", "typeSize", "pixelWidth", "pixelHeight", "pixelDepth", "layerCount",
                            "faceCount", "supercompressionScheme"}) ==
              std::vector<size_t>{expected.vkFormat, expected.typeSize, 5, 5, 0, 0, 6, 0});
        CHECK(fields(descriptor, {"vendorId", "descriptorType", "versionNumber", "colorModel", "colorPrimaries",
                                  "transferFunction", "flags"}) ==
              std::vector<size_t>{0, 0, 2, expected.model, 1, 1, 0});
        CHECK(descriptor["bytesPlane"][0].index() == expected.blockBytes);
        CHECK(descriptor["texelBlockDimension"].dump(false) == (expected.model == 1 ? "[0,0,0,0]" : "[3,3,0,0]"));
        std::vector<std::array<size_t, 3>> samples;
        for (const Json& s : descriptor["samples"].items())
            samples.push_back({s["bitOffset"].index(), s["bitLength"].index(), s["channelType"].index()});
        CHECK(samples == expected.samples);
        CHECK(read["keyValue"]["KTXwriter"].text() == "bake");

        // The descriptor follows the level index, and the keys follow it. Then come the levels, smallest first, each
        // padded to the least common multiple of 4 and a block.
        ByteReader reader(ByteSpan(file).subspan(48));
        const auto index = reader.read<std::array<uint32_t, 8>>();
        const auto levels = reader.readArray<std::array<uint64_t, 3>>(3);
        CHECK(index == std::array<uint32_t, 8>{152, uint32_t(28 + 16 * samples.size()), 152 + index[1], 20});
        size_t end = index[2] + index[3];
        for (size_t level = 3; level-- > 0;) {
            const size_t unit = std::lcm<size_t>(expected.blockBytes, 4),
                         side = expected.model == 1 ? 5 >> level : ((5 >> level) + 3) / 4;
            const size_t size = 6 * side * side * expected.blockBytes;
            CHECK(levels[level] == std::array<uint64_t, 3>{(end + unit - 1) / unit * unit, size, size});
            end = levels[level][0] + size;
        }
        CHECK(end == file.size());
    }
}

TEST_CASE("OpenImageIO reads our DDS, and we read its blocks through it") {
    const TempFolder folder;
    const Source source({8, 8});
    const Path file = writeFile(folder / "a.dds", encodeTextureFile(encodeTexels(source.view, Rgba8Unorm), ".dds"));
    succeeded(runProgram({"oiiotool", file, "--ch", "R,G,B", "-d", "float", "-o", folder / "a.exr"}));
    CHECK(relativeError(decodeExr(readFile(folder / "a.exr")).pixels, source.levels[0]) < 0.003);

    // A DXT1 cubemap whose one block for each face is plain red.
    Bytes blocks = encodeTextureFile({R8, {4, 4, 0, 6}, {Bytes(96)}}, ".dds");
    blocks.resize(128);
    std::ranges::copy(std::string_view("\4\0\0\0DXT1", 8), blocks.begin() + 80);
    for (int face = 0; face < 6; ++face) appendValue(blocks, uint64_t{0xf800});
    CHECK(pictureOfLevel({decodeTextureFile(blocks)}, 0).pixels == std::vector(96, Vec3{1, 0, 0}));
}

}  // namespace
}  // namespace bake::test
