#include "bake/image/image_file.h"

#include <sys/resource.h>

#include <fstream>

#include "bake/core/sampling.h"
#include "bake/image/environment_file.h"
#include "support/fixtures.h"
#include "support/process.h"

namespace bake::test {
namespace {

Image decoded(const std::string& bytes) { return decodeImage(asBytes(bytes)); }

/// Flat scanlines of 8 x 4 pixels, in which red is x + 1 and green is y + 1.
std::string flatPixels(bool bottomUp = false, uint8_t exponent = 136) {
    std::string bytes;
    for (int i = 0; i < 32; ++i)
        bytes += {char(i % 8 + 1), char(bottomUp ? 4 - i / 8 : i / 8 + 1), char(128), char(exponent)};
    return bytes;
}

TEST_CASE("Radiance files are read however they are dressed") {
    Image clean(8, 4);
    for (int i = 0; i < 32; ++i) clean.at(i % 8, i / 8) = {float(i % 8 + 1), float(int(i / 8) + 1), 128};
    std::string runs;
    for (char y = 1; y <= 4; ++y) runs += std::string("\2\2\0\10\10\1\2\3\4\5\6\7\10\x88", 14) + y + "\x88\x80\x88\x88";
    for (const std::string& file :
         {"#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y 4 +X 8\n" + flatPixels(), "#?RADIANCE\n\n-Y 4 +X 8\n" + runs,
          "#?RGBE\n# a comment\n#?RADIANCE\n\n-Y 4 +X 8\n" + flatPixels(),
          "#?RADIANCE\r\nFORMAT=32-bit_rle_rgbe\r\n\r\n-Y 4 +X 8\r\n" + flatPixels(),
          "#?RADIANCE\nEXPOSURE= 2\n\n-Y 4 +X 8\n" + flatPixels(false, 137),
          "#?RADIANCE\n\n+Y 4 +X 8\n" + flatPixels(true)}) {
        INFO(file.substr(0, 40));
        CHECK(decoded(file).pixels == clean.pixels);
    }
}

TEST_CASE("pictures that OpenImageIO writes are read by content") {
    const TempFolder folder;
    const Image sky = skyOf(64, labelled);
    const Path clean = writeFile(folder / "clean.exr", encodeExr(sky));
    const auto convert = [&](const std::string& name, std::vector<std::string> steps) {
        steps.insert(steps.begin(), {"oiiotool", clean});
        steps.insert(steps.end(), {"-o", folder / name});
        succeeded(runProgram(steps));
        std::filesystem::rename(folder / name, folder / "SKY.WRONG");
        Journal journal;
        return readImage(folder / "SKY.WRONG", journal).pixels;
    };
    CHECK(convert("a.exr", {"--tile", "16", "16", "--ch", "R,G,B,A=0.5", "--origin", "+7-3"}) == sky.pixels);
    CHECK(convert("a.exr", {"--ch", "beauty.R=R,beauty.G=G,beauty.B=B"}) == sky.pixels);
    CHECK(convert("a.exr", {"--ch", "Y=G"}) == mapPixels(sky, [](Vec3 v) { return Vec3::all(v.y); }).pixels);
    CHECK(relativeError(convert("a.exr", {"-d", "half", "--compression", "dwab"}), sky.pixels) < 0.005);
    CHECK(relativeError(convert("a.hdr", {}), sky.pixels) < 0.005);
    CHECK(convert("a.tif", {}) == sky.pixels);
    for (const char* name : {"a.png", "a.tga", "a.jpg"}) {
        INFO(name);
        CHECK(relativeError(convert(name, {"--colorconvert", "linear", "sRGB", "-d", "uint8"}), sky.pixels) < 0.02);
    }
}

TEST_CASE("ZIP blocks read as OpenEXR reads the same pixels, and damaged ones are refused") {
    const TempFolder folder;
    const auto saved = [&](const char* pattern, const char* channels, const char* type, const char* compression) {
        succeeded(runProgram({"oiiotool", "--pattern", pattern, "37x21", "3", "--ch", channels, "--origin", "-5+9",
                              "-d", "float", "-d", type, "--compression", compression, "-o", folder / "a.exr"}));
        return readFile(folder / "a.exr");
    };
    // Noise does not shrink, so its short blocks are stored as they are.
    for (const char* pattern : {"noise:type=uniform:min=-9:max=9:seed=1", "fill:left=0,1,2:right=9,5,0"}) {
        for (const char* type : {"half", "G=half"}) {
            const Image plain = decodeImage(saved(pattern, "R,G,B", type, "none"));
            CHECK(decodeImage(saved(pattern, "R,G,B,A=1,D=3", type, "zip")).pixels == plain.pixels);
            CHECK(decodeImage(saved(pattern, "R,G,B", type, "zips")).pixels == plain.pixels);
        }
    }
    Bytes damaged = encodeExr(Image(64, 32, {1, 2, 3}), ExrPacking::Deflate);
    damaged.back() ^= 1;
    CHECK_THAT(errorOf([&] { decodeImage(damaged); }), Contains("damaged"));
}

TEST_CASE("an EXR that is streamed from its file has the same pixels, and a file that cannot be gives nothing") {
    const TempFolder folder;
    // Noise, so that the file is longer than the head that is read for its header.
    Random random(1);
    Image image(200, 100);
    for (Vec3& pixel : image.pixels) pixel = {random.uniform(), random.uniform(), random.uniform()};
    const auto streamed = [&](ByteSpan bytes) {
        std::ofstream(folder / "a.exr", std::ios::binary) << asText(bytes);
        return streamExrPicture(folder / "a.exr");
    };
    for (const Bytes& whole : {encodeExr(image, ExrPacking::Deflate), encodeExr(image, ExrPacking::RunLength)}) {
        CHECK(streamed(whole).value_or(Picture{}).image.pixels == image.pixels);
        for (const size_t size : {size_t{0}, size_t{6}, size_t{100}, whole.size() / 2, whole.size() - 1})
            CHECK(!streamed(ByteSpan(whole).first(size)));
    }
    CHECK(!streamExrPicture(folder / "missing.exr"));
    CHECK(!streamExrPicture((folder / "a.exr").parent_path()));
}

TEST_CASE("a damaged EXR that streams at all has the pixels that it has in memory") {
    const TempFolder folder;
    Random random(2);
    Image image(24, 20);
    for (Vec3& pixel : image.pixels) pixel = {random.uniform(), random.uniform(), random.uniform()};
    // The header and the table of blocks lie in here.
    constexpr float kHead = 600;
    int streamedCount = 0;
    for (int trial = 0; trial < 400; ++trial) {
        Bytes bytes = encodeExr(image, trial % 2 == 0 ? ExrPacking::Deflate : ExrPacking::RunLength);
        bytes[size_t(random.uniform() * kHead)] ^= uint8_t(1 << trial % 7);
        std::ofstream(folder / "a.exr", std::ios::binary) << asText(bytes);
        const std::optional<Picture> streamed = streamExrPicture(folder / "a.exr");
        if (!streamed) continue;
        ++streamedCount;
        CAPTURE(trial);
        CHECK(std::ranges::equal(asBytes(streamed->image.pixels), asBytes(decodeExr(bytes).pixels)));
    }
    CHECK(streamedCount > 20);
}

std::string exrAttribute(const std::string& type, uint32_t statedSize, const std::string& value) {
    std::string attribute = std::string("note") + type + '\0' + type + '\0';
    for (int byte = 0; byte < 4; ++byte) attribute += char(statedSize >> (8 * byte));
    return attribute + value;
}

long peakKilobytes() {
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    return usage.ru_maxrss;
}

TEST_CASE("an EXR attribute that misstates its size is refused before that size is allocated") {
    const auto withAttribute = [](const std::string& attribute) {
        constexpr ptrdiff_t kMagicAndVersion = 8;
        Bytes file = encodeExr(Image(4, 2, {1, 2, 3}));
        file.insert(file.begin() + kMagicAndVersion, attribute.begin(), attribute.end());
        return file;
    };
    const std::string huge = exrAttribute("string", 1'600'000'000, "ok");
    const std::string hiddenInAnInt = exrAttribute("int", uint32_t(4 + huge.size()), "1234" + huge);
    const long before = peakKilobytes();
    CHECK_THROWS_AS(decodeImage(withAttribute(huge)), Error);
    CHECK_THROWS_AS(decodeImage(withAttribute(hiddenInAnInt)), Error);
    CHECK(peakKilobytes() - before < 100'000);
}

TEST_CASE("bad pixels are repaired and counted once, and do not spread") {
    const TempFolder folder;
    Image sky(16, 8, {2, 2, 2});
    sky.at(1, 1).x = NAN;
    sky.at(5, 5) = {-1, -1, 2};
    sky.at(9, 3).y = INFINITY;
    Journal journal;
    const Image read = readEnvironment(writeFile(folder / "sky.exr", encodeExr(sky)), {}, journal).equirect;
    CHECK(read.at(1, 1) == Vec3{0, 2, 2});
    CHECK(read.at(5, 5) == Vec3{0, 0, 2});
    CHECK(std::ranges::count(read.pixels, Vec3{2, 2, 2}) == 126);
    REQUIRE(journal.warnings().size() == 1);
    CHECK_THAT(journal.warnings()[0], Contains("3 pixels"));
}

TEST_CASE("a cut-off picture is refused, whoever decodes it") {
    const Image sky = skyOf(64, labelled);
    for (const Bytes& whole : {encodeExr(sky), encodePng(Rgba8Image(64, 32, {1, 2, 3, 4}))}) {
        for (size_t size = 8; size < whole.size(); size += 1 + whole.size() / 60)
            CHECK_THROWS_AS(decodeImage(ByteSpan(whole).first(size)), Error);
    }
}

}  // namespace
}  // namespace bake::test
