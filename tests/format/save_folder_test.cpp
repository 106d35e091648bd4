#include <random>

#include "bake/image/texture_file.h"
#include "support/fixtures.h"
#include "support/process.h"

namespace bake::test {
namespace {

using Files = std::map<std::string, std::string>;

Files saved(const BakedFolder& folder, Compress zstandard = nullptr) {
    Files files;
    saveBakedFolder(
        folder, [&](const std::string& name, ByteSpan bytes) { files[name] = asText(bytes); }, zstandard);
    return files;
}

BakedFolder loaded(const Files& files) {
    const FileSource source = [&](const std::string& name) -> std::optional<Bytes> {
        const auto found = files.find(name);
        if (found == files.end()) return {};
        return Bytes(found->second.begin(), found->second.end());
    };
    return loadBakedFolder(source, expandZstandard);
}

/// Its textures are not supercompressed.
Files storedFolder(const char* name) {
    Files files = contentsOf(sourceFolder() / "tests/compatibility/0.1.0/folders" / name);
    std::erase_if(files, [](const auto& file) {
        return file.first.ends_with(".exr") || file.first.ends_with(".png") || file.first.ends_with(".glb");
    });
    return files;
}

template <class Part>
Part& partOf(std::optional<Part>& part) {
    if (!part) throw Error("a part is missing");
    return *part;
}

TEST_CASE("a loaded folder is saved with the bytes that release 0.1.0 wrote") {
    for (const char* name : {"yard", "lamps", "keyed"}) {
        const Files stored = storedFolder(name);
        Files again = saved(loaded(stored));
        CHECK(again.size() == stored.size());
        for (const auto& file : stored) {
            INFO(name << "/" << file.first);
            CHECK((again[file.first] == file.second));
        }
    }
}

class Maker {
public:
    explicit Maker(unsigned seed) : random_(seed) {}

    int below(int limit) { return int(random_() % unsigned(limit)); }
    /// Over twelve orders of magnitude, with all a float's digits.
    float number() {
        const auto digits = float(1 + below(1 << 24));
        return std::ldexp(digits, below(40) - 44);
    }
    Vec3 triple() { return {number(), number(), number()}; }

    Texture texture(TextureShape shape, size_t levels) {
        using enum PixelFormat;
        constexpr PixelFormat kFormats[] = {Rgba16f, Rgba32f, Rgb9e5, R11g11b10f, Rgbm8, AstcHdr};
        Texture made{kFormats[below(6)], shape};
        for (size_t level = 0; level < levels; ++level) {
            made.levels.emplace_back(made.levelBytes(level));
            for (uint8_t& byte : made.levels.back()) byte = uint8_t(below(256));
        }
        return made;
    }

    BakedCubemap cubemap() {
        const int last = below(4);
        BakedCubemap made{{texture({1 << last, 1 << last, 0, 6}, size_t(last) + 1), number()}, MipMapping(below(4))};
        for (Vec3& coefficient : made.sh) coefficient = triple() * (below(2) == 0 ? 1.0f : -1.0f);
        made.lobe = LobeKind(below(2));
        if (below(2) == 0) return made;
        made.sunDirection = normalize(triple());
        made.sunIlluminance = triple();
        made.sunAngularRadius = number();
        return made;
    }

private:
    std::mt19937 random_;
};

void checkSame(const ScaledTexture& got, const ScaledTexture& wanted) {
    CHECK(got.scale == wanted.scale);
    CHECK(got.texture.format == wanted.texture.format);
    CHECK((got.texture.shape == wanted.texture.shape && got.texture.levels == wanted.texture.levels));
}

TEST_CASE("any cubemap and lightmap load exactly as they were saved, and no other part appears") {
    for (unsigned seed = 0; seed < 40; ++seed) {
        INFO("seed " << seed);
        Maker make(seed);
        const int side = 1 + make.below(9);
        const BakedCubemap sky = make.cubemap();
        const ScaledTexture lightmap{make.texture({side, side}, 1), make.number()};
        const Files files = saved({.sheen = sky, .lightmap = lightmap}, seed % 2 == 0 ? compressZstandard : nullptr);
        CHECK(files.size() == 4);
        constexpr size_t kSchemeOffset = 44;
        CHECK(files.at("sheen.ktx2")[kSchemeOffset] == (seed % 2 == 0 ? 2 : 0));

        BakedFolder read = loaded(files);
        const BakedCubemap& got = partOf(read.sheen);
        checkSame(partOf(read.lightmap), lightmap);
        checkSame(got, sky);
        CHECK((got.mapping == sky.mapping && got.lobe == sky.lobe && got.sh == sky.sh));
        CHECK((got.sunDirection == sky.sunDirection && got.sunIlluminance == sky.sunIlluminance));
        CHECK(got.sunAngularRadius == sky.sunAngularRadius);
    }
}

TEST_CASE("parts that would not load again are refused by their file's name, before any is written") {
    const BakedFolder whole = loaded(storedFolder("keyed"));
    const auto refusal = [&](const std::function<void(BakedFolder&)>& spoil) {
        BakedFolder folder = whole;
        spoil(folder);
        return errorOf([&] { saveBakedFolder(folder, [](const std::string& name, ByteSpan) { FAIL(name); }); });
    };
    CHECK_THAT(refusal([](BakedFolder& f) { partOf(f.lightmap).texture.levels[0].pop_back(); }),
               Contains("lightmap.ktx2: mip 0"));
    CHECK_THAT(refusal([](BakedFolder& f) { partOf(f.lightmap).texture.format = PixelFormat::Rgba8Unorm; }),
               Contains("use rgbm8"));
    CHECK_THAT(refusal([](BakedFolder& f) { partOf(f.environment).scale = 0; }), Contains("env.json"));
    CHECK_THAT(refusal([](BakedFolder& f) { f.fgd = Texture{}; }), Contains("fgd.ktx2"));
    CHECK_THAT(refusal([](BakedFolder& f) { f.specularOcclusion = partOf(f.lightmap).texture; }),
               Contains("specocc.ktx2"));
    CHECK_THAT(refusal([](BakedFolder& f) { partOf(f.receivers).size *= 2; }), Contains("receivers.json"));
    CHECK_THAT(refusal([](BakedFolder& f) { partOf(f.probes).sh.pop_back(); }), Contains("probes.json"));
    CHECK_THAT(refusal([](BakedFolder& f) { partOf(f.keyedProbes).lights[0] = "other"; }),
               Contains("keyed_probes.json"));
}

}  // namespace
}  // namespace bake::test
