// What each flag of prefilter-cubemap does.
#include "bake/format/json.h"
#include "bake/image/cube_map.h"
#include "bake/image/texture_file.h"
#include "commands/workspace.h"

namespace bake::test {
namespace {

struct Cubemaps : TempFolder {
    /// Writes env.ktx2, of 8 texels, and returns its JSON.
    Json bake(const Image& sky, const Words& flags) const {
        const Path input = writeFile(*this / "sky.exr", encodeExr(sky));
        succeeded(runTool(Words{"prefilter-cubemap", input, "-o", *this / "env.ktx2", "--size", "8"} + flags));
        return Json::parse(readText(*this / "env.json"));
    }

    CubeMap mip(size_t level, const char* name = "env.ktx2") const {
        Journal journal;
        const Image faces = pictureOfLevel(decodeWithSidecar(readFile(*this / name), *this / name, journal), level);
        CubeMap cube(faces.width);
        cube.texels = faces.pixels;
        return cube;
    }
};

std::vector<Vec3> texelsOf(int size, const std::function<Vec3(Vec3)>& radiance) {
    CubeMap cube(size);
    for (size_t i = 0; i < cube.texels.size(); ++i) cube.texels[i] = radiance(cubeDirection(cube.texelOf(i), size));
    return cube.texels;
}

TEST_CASE("--mirror negates the sky's X") {
    const Cubemaps folder;
    folder.bake(skyOf(64, labelled), {"--mirror"});
    CHECK(relativeError(folder.mip(0).texels, texelsOf(8, [](Vec3 d) { return labelled({-d.x, d.y, d.z}); })) < 0.01);
}

TEST_CASE("--layout equirect reads a picture that has a cross's shape as an equirect") {
    const Cubemaps folder;
    Image sky(32, 24);
    std::fill_n(sky.pixels.begin(), 32 * 12, Vec3::all(2));
    CHECK(folder.bake(sky, {"--layout", "equirect"})["sh"][0].vec3().x == Approx(1).epsilon(0.01));
    CHECK(folder.mip(0).at({2, 4, 4}).x == Approx(2).epsilon(0.01));
}

TEST_CASE("--lobe charlie takes its light from the rim, where ggx takes it from the middle") {
    const Cubemaps folder;
    const Image cap = skyOf(64, [](Vec3 d) { return Vec3::all(d.y > 0.7f ? 1 : 0); });
    const Words linear{"--mapping", "linear"};
    CHECK(folder.bake(cap, linear + Words{"--lobe", "ggx"})["lobe"].text() == "ggx");
    CHECK(folder.mip(1).at({2, 1, 1}).x > 0.75f);
    CHECK(folder.bake(cap, linear + Words{"--lobe", "charlie"})["lobe"].text() == "charlie");
    CHECK(folder.mip(1).at({2, 1, 1}).x < 0.25f);
}

TEST_CASE("--method mis finds the tree's answer by sampling, and closer with more --samples") {
    const Cubemaps folder;
    const Image sky = skyOf(32, labelled);
    folder.bake(sky, {"--method", "tree"});
    const CubeMap summed = folder.mip(2);
    folder.bake(sky, {"--method", "mis", "--samples", "1"});
    const double rough = relativeError(folder.mip(2).texels, summed.texels);
    folder.bake(sky, {"--method", "mis", "--samples", "64"});
    const double fine = relativeError(folder.mip(2).texels, summed.texels);
    CHECK(fine < 0.02);
    CHECK(fine < rough / 2);
}

TEST_CASE("--extract-sun moves the sun to the JSON, and --skybox keeps it, at --skybox-size") {
    const Cubemaps folder;
    constexpr float kLux = 50;
    const Image sky = sunnySky(256, {1, 1, 1}, kLux);
    const Json whole = folder.bake(sky, {});
    const Json parted = folder.bake(sky, {"--extract-sun", "--skybox", folder / "box.ktx2", "--skybox-size", "6"});
    CHECK(!whole.has("sun"));
    CHECK(relativeError(parted["sun"]["illuminance"].vec3(), Vec3::all(kLux)) < 0.01);
    CHECK(dot(parted["sun"]["direction"].vec3(), normalize({1, 1, 1})) > 0.999f);
    CHECK(relativeError(whole["sh"][0].vec3() - parted["sh"][0].vec3(), Vec3::all(kLux / (4 * kPi))) < 0.01);

    const CubeMap box = folder.mip(0, "box.ktx2");
    REQUIRE(box.size == 6);
    CHECK(decodeKtx2(readFile(folder / "box.ktx2")).levels.size() == 1);
    CHECK(Json::parse(readText(folder / "box.json"))["size"].index() == 6);
    const Grid<float> angles = texelSolidAngles(box.size);
    Vec3 mean;
    for (size_t i = 0; i < box.texels.size(); ++i)
        mean += box.texels[i] * (angles.pixels[i % angles.pixels.size()] / (4 * kPi));
    CHECK(relativeError(mean, whole["sh"][0].vec3()) < 0.01);
}

TEST_CASE("--zstd makes a smaller file of the same texels") {
    const Cubemaps folder;
    const Image sky(16, 8, {1, 2, 3});
    folder.bake(sky, {});
    const Bytes plain = readFile(folder / "env.ktx2");
    folder.bake(sky, {"--zstd"});
    const Bytes packed = readFile(folder / "env.ktx2");
    CHECK(packed.size() < plain.size() / 2);
    CHECK(decodeKtx2(packed, expandZstandard).levels == decodeKtx2(plain).levels);
}

}  // namespace
}  // namespace bake::test
