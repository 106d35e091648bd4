// Skies whose files say more than their pixels do: layers, windows, colour spaces, orientations and formats.
#include "bake/image/dds.h"
#include "bake/image/environment_file.h"
#include "bake/image/exr_layers.h"
#include "bake/image/image_file.h"
#include "bake/image/srgb.h"
#include "bake/image/stated_color.h"
#include "bake/image/texel_codec.h"
#include "bake/image/texture_file.h"
#include "support/fixtures.h"
#include "support/process.h"

namespace bake::test {
namespace {

using namespace std::string_literals;

/// What oiiotool makes of a picture.
Bytes converted(const Image& picture, const std::string& name, std::vector<std::string> steps) {
    const TempFolder folder;
    steps.insert(steps.begin(), {"oiiotool", writeFile(folder / "in.exr", encodeExr(picture))});
    steps.insert(steps.end(), {"-o", folder / name});
    succeeded(runProgram(steps));
    return readFile(folder / name);
}

std::string big(uint32_t value, int bytes = 4) {
    std::string text;
    for (int byte = bytes - 1; byte >= 0; --byte) text += char(value >> 8 * byte);
    return text;
}

template <class Value>
void overwrite(Bytes& file, size_t at, const Value& value) {
    std::memcpy(&file.at(at), &value, sizeof value);
}

Image pictureOf(const Bytes& texture) { return pictureOfTexture({decodeTextureFile(texture)}, texture).image; }

TEST_CASE("the picture is chosen among an EXR's layers and parts, and a guess is told") {
    using Names = std::vector<std::string>;
    const auto choose = [](const std::vector<ExrPart>& parts) { return chooseExrLayer(parts); };
    const ExrLayer passes =
        choose({{"", {"V.AO.B", "V.AO.G", "V.AO.R", "V.Combined.B", "V.Combined.G", "V.Combined.R"}}});
    CHECK(passes.channels == Names{"V.Combined.R", "V.Combined.G", "V.Combined.B"});
    CHECK(passes.doubt.empty());
    CHECK(choose({{"", {"a", "b", "g", "r"}}}).channels == Names{"r", "g", "b"});
    CHECK(choose({{"", {"N.X", "N.Y", "N.Z", "s.blue", "s.green", "s.red"}}}).channels ==
          Names{"s.red", "s.green", "s.blue"});
    CHECK(choose({{"diffuse", {"B", "G", "R"}}, {"beauty", {"B", "G", "R"}}}).part == 1);
    CHECK_THAT(choose({{"", {"a.B", "a.G", "a.R", "b.B", "b.G", "b.R"}}}).doubt, Contains("'a'") && Contains("'b'"));
    CHECK_THAT(choose({{"", {"Z"}}}).doubt, Contains("channel 'Z'"));

    const Image sky = skyOf(16, labelled);
    CHECK(decodeImage(converted(sky, "a.exr", {"--dup", "--ch", "Z=7", "--swap", "--siappend"})).pixels == sky.pixels);
}

TEST_CASE("an EXR is its display window: black where it has no data, and without its overscan") {
    const Image sky = skyOf(16, labelled);
    const Image part = decodeImage(converted(sky, "a.exr", {"--crop", "8x4+4+2"}));
    REQUIRE(part.pixels.size() == sky.pixels.size());
    CHECK(part.at(4, 2) == sky.at(4, 2));
    CHECK(std::ranges::count(part.pixels, Vec3{}) == 128 - 32);
    const Image inner = decodeImage(converted(sky, "a.exr", {"--fullsize", "12x6+2+1"}));
    REQUIRE(inner.pixels.size() == 72);
    CHECK(inner.at(11, 5) == sky.at(13, 6));
}

TEST_CASE("other primaries become Rec. 709, by the published matrices") {
    const Vec3 orange{0.6f, 0.3f, 0.1f};
    const Vec3 fromAcesCg{dot(orange, {1.70505f, -0.62179f, -0.08326f}), dot(orange, {-0.13026f, 1.14080f, -0.01055f}),
                          dot(orange, {-0.02400f, -0.12897f, 1.15297f})};
    const Bytes exr =
        converted(Image(2, 1, orange), "a.exr",
                  {"--attrib:type=float[8]", "chromaticities", "0.713,0.293,0.165,0.83,0.128,0.044,0.32168,0.33767"});
    CHECK(relativeError(decodeImage(exr).at(0, 0), fromAcesCg) < 1e-3);

    // Rec. 2020's white, with a quarter more red, once the correction is divided out.
    const std::string radiance =
        "#?RADIANCE\nPRIMARIES=.708 .292 .17 .797 .131 .046 .3127 .329\nCOLORCORR=1 2 1\n\n-Y 1 +X 1\n\x50\x80\x40\x82";
    CHECK(relativeError(decodeImage(asBytes(radiance)).at(0, 0),
                        Vec3::all(1) + Vec3{1.6605f, -0.1246f, -0.0182f} * 0.25f) < 1e-3);

    std::array d65{Vec3{0.95047f, 1, 1.08883f}};
    CHECK(convertToRec709(d65, kCieXyz));
    CHECK(relativeError(d65[0], Vec3::all(1)) < 1e-3);
    CHECK(!convertToRec709(d65, Primaries{}));
}

TEST_CASE("a PNG is decoded by the curve that it states") {
    const auto greyWith = [](const std::string& name, const std::string& body) {
        const std::string file =
            "\x89PNG\r\n\x1a\n" + big(uint32_t(body.size())) + name + body + "crc." + big(0) + "IENDcrc.";
        std::vector<std::string> doubts;
        std::array pixel{Vec3::all(0.5f)};
        convertToLinear(pixel, colorOfCodePoints(asBytes(file), doubts).value_or(colorOfPngChunks(asBytes(file))),
                        doubts);
        return doubts.empty() ? pixel[0].y : -1;
    };
    CHECK(greyWith("cICP", "\1\10\0\1"s) == 0.5f);
    CHECK(greyWith("cICP", "\11\20\0\1"s) == Approx(92.25).epsilon(1e-3));
    CHECK(greyWith("cICP", "\11\22\0\1"s) == Approx(1 / 12.0 / 0.26496).epsilon(1e-3));
    CHECK(greyWith("cICP", "\1\10\0\0"s) == Approx(111.5 / 219));
    CHECK(greyWith("cICP", "\1\11\0\1"s) == -1);
    CHECK(greyWith("gAMA", big(55556)) == Approx(std::pow(0.5, 1.8)).epsilon(1e-3));
    CHECK(greyWith("gAMA", big(45455)) == Approx(0.21404).epsilon(1e-3));
}

/// A display profile with sRGB's primaries and a plain power curve.
std::string profileWithGamma(float gamma) {
    const auto point = [](Vec3 xyz) {
        return "XYZ " + big(0) + big(uint32_t(xyz.x * 65536)) + big(uint32_t(xyz.y * 65536)) +
               big(uint32_t(xyz.z * 65536));
    };
    const std::string curve = "curv" + big(0) + big(1) + big(uint32_t(gamma * 256), 2) + big(0, 2);
    const std::pair<const char*, std::string> tags[] = {{"rXYZ", point({0.4361f, 0.2225f, 0.0139f})},
                                                        {"gXYZ", point({0.3851f, 0.7169f, 0.0971f})},
                                                        {"bXYZ", point({0.1431f, 0.0606f, 0.7141f})},
                                                        {"rTRC", curve},
                                                        {"gTRC", curve},
                                                        {"bTRC", curve}};
    constexpr size_t kBodyAt = 132 + 12 * 6;
    std::string table, body;
    for (const auto& [name, data] : tags) {
        table += name + big(uint32_t(kBodyAt + body.size())) + big(uint32_t(data.size()));
        body += data;
    }
    std::string header = big(uint32_t(kBodyAt + body.size())) + big(0) + big(0x2100000) + "mntrRGB XYZ " +
                         std::string(12, '\0') + "acsp";
    header.resize(128);
    return header + big(6) + table + body;
}

Bytes withSegment(Bytes jpeg, char kind, const std::string& body) {
    const std::string segment = "\xFF"s + kind + big(uint32_t(body.size() + 2), 2) + body;
    jpeg.insert(jpeg.begin() + 2, segment.begin(), segment.end());
    return jpeg;
}

TEST_CASE("a JPEG is read by its profile and its gain map, and whatever follows it does not make it cut off") {
    const Bytes grey = converted(Image(16, 8, Vec3::all(128 / 255.0f)), "a.jpg", {});
    const auto middle = [](const Bytes& file) { return decodeImage(file).at(3, 3); };
    CHECK(relativeError(middle(withSegment(grey, '\xE2', "ICC_PROFILE\0\1\1"s + profileWithGamma(1.5f))),
                        Vec3::all(std::pow(128 / 255.0f, 1.5f))) < 2e-3);
    CHECK_THAT(decodePicture(withSegment(grey, '\xE2', "ICC_PROFILE\0\1\1nonsense"s)).doubts.at(0), Contains("ICC"));

    const auto followedBy = [&](ByteSpan more) {
        Bytes file = grey;
        appendBytes(file, more);
        return file;
    };
    const float base = srgbTable()[128], share = 128 / 255.0f;
    CHECK(relativeError(middle(followedBy(asBytes("video \xFF\xDA with no end"s))), Vec3::all(base)) < 1e-5);
    const std::string xmp =
        R"(<d xmlns:hdrgm="http://ns.adobe.com/hdr-gain-map/1.0/" hdrgm:GainMapMin="-1" hdrgm:OffsetSDR='0'
        hdrgm:OffsetHDR="0"><hdrgm:GainMapMax><rdf:Seq><rdf:li>1</rdf:li><rdf:li>3</rdf:li><rdf:li> 5</rdf:li></rdf:Seq></hdrgm:GainMapMax></d>)";
    CHECK(relativeError(middle(followedBy(withSegment(grey, '\xE1', xmp))),
                        Vec3{std::exp2(2 * share - 1), std::exp2(4 * share - 1), std::exp2(6 * share - 1)} * base) <
          1e-4);
    std::string iso = "urn:iso:std:iso:ts:21496:-1\0"s + big(0) + '\0';
    for (const uint32_t value : {0, 4, 0, 4, 1, 0, 0}) iso += big(value) + big(1);
    CHECK(relativeError(middle(followedBy(withSegment(grey, '\xE2', iso))), Vec3::all(base * std::exp2(4 * share))) <
          1e-4);
    CHECK_THAT(decodePicture(withSegment(grey, '\xE1', xmp)).doubts.at(0), Contains("gain map"));
}

TEST_CASE("each of the eight orientations is made upright") {
    const Image sky = skyOf(8, labelled);
    const std::vector<std::vector<std::string>> steps{{"--flop"},      {"--rotate180"}, {"--flip"},
                                                      {"--transpose"}, {"--rotate90"},  {"--transpose", "--rotate180"},
                                                      {"--rotate270"}};
    for (size_t i = 0; i < steps.size(); ++i) {
        INFO("orientation " << i + 2);
        CHECK(upright(sky, Orientation(i + 2)).pixels == decodeImage(converted(sky, "a.exr", steps[i])).pixels);
    }
    CHECK(decodeImage(converted(sky, "a.tif", {"--rotate180", "--orientation", "3"})).pixels == sky.pixels);
}

TEST_CASE("a KTX is read by its orientation, swizzle and primaries") {
    const Image sky = skyOf(8, labelled);
    const Texture texture = encodeTexels({{8, 4}, 3, {asFloats(sky.pixels)}}, PixelFormat::Rgba32f);
    const auto pair = [](const std::string& entry) {
        Bytes bytes;
        appendValue(bytes, uint32_t(entry.size()));
        appendBytes(bytes, asBytes(entry));
        padTo(bytes, 4);
        return bytes;
    };
    const auto ktx2With = [&](const std::string& entry) {
        Bytes file = encodeTextureFile(texture, ".ktx2");
        overwrite(file, 56, std::array{uint32_t(file.size()), uint32_t(pair(entry).size())});
        appendBytes(file, pair(entry));
        return file;
    };
    CHECK(pictureOf(ktx2With("KTXorientation\0ru\0"s)).at(1, 0) == sky.at(1, 3));
    CHECK(pictureOf(ktx2With("KTXorientation\0ld\0"s)).at(1, 0) == sky.at(6, 0));
    CHECK(pictureOf(ktx2With("KTXswizzle\0b1r0\0"s)).at(1, 0) == Vec3{sky.at(1, 0).z, 1, sky.at(1, 0).x});
    CHECK_THAT(errorOf([&] { pictureOf(ktx2With("KTXswizzle\0xyzw\0"s)); }), Contains("swizzle"));

    Bytes wide = encodeTextureFile(texture, ".ktx2");
    wide[104 + 13] = 4;  // Rec. 2020
    CHECK(pictureOf(wide).at(0, 0).x == Approx(dot(sky.at(0, 0), {1.6605f, -0.5876f, -0.0728f})).margin(2e-4));

    Bytes first = encodeTextureFile(texture, ".ktx");
    const Bytes keys = pair("KTXorientation\0S=r,T=u\0"s);
    overwrite(first, 60, uint32_t(keys.size()));
    first.insert(first.begin() + 64, keys.begin(), keys.end());
    CHECK(pictureOf(first).at(1, 0) == sky.at(1, 3));
}

/// A KTX2 of 4 x 4 texels with these bytes in its one level.
Bytes ktx2Of(uint32_t vkFormat, ByteSpan level, uint32_t scheme = 0) {
    Bytes file = encodeTextureFile({PixelFormat::R8, {4, 4}, {Bytes(16)}}, ".ktx2");
    overwrite(file, 12, vkFormat);
    overwrite(file, 44, scheme);
    overwrite(file, 80, std::array<uint64_t, 2>{file.size(), level.size()});
    appendBytes(file, level);
    return file;
}

TEST_CASE("formats that only other tools write are decoded, or named") {
    const std::vector<uint64_t> words(16, 0xffff'0000'8000'ffff);
    CHECK(relativeError(pictureOf(ktx2Of(91, asBytes(words))).at(3, 3), {1, 0.5f, 0}) < 1e-4);
    // BC1 whose first colour has green 32 of 63, in sRGB.
    const std::array bc1{uint64_t{0xfc00}};
    CHECK(relativeError(pictureOf(ktx2Of(132, asBytes(bc1))).at(3, 3), {1, linearFromSrgb(32 / 63.0f), 0}) < 0.01);
    CHECK(relativeError(pictureOf(ddsOfBlocks(asBytes(bc1), 72, 4, 4)).at(3, 3), {1, linearFromSrgb(32 / 63.0f), 0}) <
          0.01);
    // BC6H with one region and ten-bit ends. An end e stands for the half float with bits 31 (e + 0.5): 528 is 2.
    const std::array<uint64_t, 2> bc6{3 | uint64_t{528} << 5 | uint64_t{528} << 35, 0};
    CHECK(relativeError(pictureOf(ktx2Of(143, asBytes(bc6))).at(3, 3), {2, 0, 0}) < 0.01);
    // BC7 in mode 6, with both ends at 127, 0, 64 of seven bits, and their last bits 0.
    const std::array<uint64_t, 2> bc7{0x40 | uint64_t{0x3fff} << 7 | uint64_t{0x2040} << 35, 0};
    CHECK(relativeError(pictureOf(ktx2Of(145, asBytes(bc7))).at(3, 3), {254 / 255.0f, 0, 128 / 255.0f}) < 1e-4);
    // ASTC of 6 x 6 with one colour.
    const std::array<uint64_t, 2> astc{0xffff'ffff'ffff'fdfc, 0xffff'0000'0000'ffff};
    CHECK(relativeError(pictureOf(ktx2Of(165, asBytes(astc))).at(3, 3), {1, 0, 0}) < 1e-3);
    // zlib's stored block of sixteen bytes of 255, and their Adler sum.
    const std::string zlib =
        "\x78\x01\x01\x10\0\xEF\xFF"s + std::string(16, '\xFF') + big((16 + 255 * 136) << 16 | (1 + 255 * 16));
    CHECK(pictureOf(ktx2Of(9, asBytes(zlib), 3)).at(3, 3) == Vec3::all(1));
    CHECK_THAT(errorOf([&] { pictureOf(ktx2Of(147, asBytes(bc1))); }), Contains("ETC") && !Contains("cut off"));
    CHECK_THAT(errorOf([&] { pictureOf(ddsOfBlocks(asBytes(bc6), 83, 4, 4)); }),
               Contains("BC5") && !Contains("cut off"));
}

TEST_CASE("8-bit colour under DDS's legacy header is sRGB, with alpha or without") {
    Bytes file = encodeTextureFile({PixelFormat::Bgra8, {1, 1}, {Bytes{0, 128, 255, 255}}}, ".dds");
    CHECK(relativeError(pictureOf(file).at(0, 0), {1, 0.21586f, 0}) < 1e-4);
    overwrite(file, 80, uint32_t{0x40});
    CHECK(relativeError(pictureOf(file).at(0, 0), {1, 0.21586f, 0}) < 1e-4);
}

TEST_CASE("a WebP's colour is not multiplied by its alpha") {
    // Lossless, 8 x 8. Each of its five prefix codes has one symbol: green, red, blue, alpha and distance.
    std::string file = "RIFF\34\0\0\0WEBPVP8L\20\0\0\0\x2F\7\xC0\1\x10"s + std::string(11, '\0');
    size_t bit = 25 * 8 + 3;
    for (const unsigned symbol : {100u, 200u, 50u, 64u, 0u}) {
        for (int i = 0; i < 11; ++i, ++bit)
            file[bit / 8] = char(file[bit / 8] | ((5 | symbol << 3) >> i & 1) << bit % 8);
    }
    CHECK(decodeRgba8(asBytes(file)).at(2, 2) == Rgba8{200, 100, 50, 64});
}

TEST_CASE("the middle of an overflowed sun is as bright as its rim") {
    Image sky(16, 16, Vec3::all(1));
    for (int i = 0; i < 49; ++i) sky.at(4 + i % 7, 4 + i / 7) = Vec3::all(INFINITY);
    sky.at(3, 6) = {3e4f, 2e4f, 1e4f};
    CHECK(repairPixels(sky.pixels, 16) == 49);
    CHECK(std::ranges::count(sky.pixels, Vec3{3e4f, 2e4f, 1e4f}) == 50);
}

}  // namespace
}  // namespace bake::test
