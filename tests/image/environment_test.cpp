#include "bake/image/environment_file.h"
#include "bake/image/equirect.h"
#include "bake/image/exr.h"
#include "bake/image/sun.h"
#include "bake/image/texel_codec.h"
#include "bake/image/texture_file.h"
#include "support/fixtures.h"
#include "support/process.h"

namespace bake::test {
namespace {

constexpr int kSide = 16;

/// OpenGL's table of faces, written out apart from the library's.
Vec3 glDirection(int face, int x, int y) {
    const float s = (2 * float(x) + 1) / kSide - 1, t = (2 * float(y) + 1) / kSide - 1;
    const Vec3 faces[] = {{1, -t, -s}, {-1, -t, s}, {s, 1, t}, {s, -1, -t}, {s, -t, 1}, {-s, -t, -1}};
    return normalize(faces[face]);
}

std::vector<Vec3> cubeOf(const std::function<Vec3(Vec3)>& radiance) {
    std::vector<Vec3> texels(6 * kSide * kSide);
    for (int i = 0; i < 6 * kSide * kSide; ++i)
        texels[i] = radiance(glDirection(i / kSide / kSide, i % kSide, i / kSide % kSide));
    return texels;
}

/// A picture of the labelled sky with faces in these cells, row by row. 6 is -Z upside down, and -1 is empty.
Bytes pictureOf(int columns, const std::vector<int>& cells) {
    Image picture(columns * kSide, int(cells.size()) / columns * kSide);
    for (int y = 0; y < picture.height; ++y) {
        for (int x = 0; x < picture.width; ++x) {
            const int face = cells[y / kSide * columns + x / kSide];
            if (face < 0) continue;
            const Vec3 d = face == 6 ? glDirection(5, kSide - 1 - x % kSide, kSide - 1 - y % kSide)
                                     : glDirection(face, x % kSide, y % kSide);
            picture.at(x, y) = labelled({-d.x, d.y, d.z});
        }
    }
    return encodeExr(picture);
}

std::vector<Vec3> read(const Path& path, const EnvironmentSettings& settings = {}) {
    Journal journal;
    return toCube(readEnvironment(path, settings, journal), kSide).texels;
}

TEST_CASE("a labelled sky is the same in every layout, and turns and mirrors alike") {
    const TempFolder folder;
    const std::vector<Vec3> wanted = cubeOf(labelled);
    const Texture texture = encodeTexels({{kSide, kSide, 0, 6}, 3, {asFloats(wanted)}}, PixelFormat::Rgba16f);
    std::vector<Path> inputs{writeFile(folder / "equirect", encodeExr(skyOf(256, labelled))),
                             writeFile(folder / "cross", pictureOf(4, {-1, 2, -1, -1, 1, 4, 0, 5, -1, 3, -1, -1})),
                             writeFile(folder / "tall cross", pictureOf(3, {-1, 2, -1, 1, 4, 0, -1, 3, -1, -1, 6, -1})),
                             writeFile(folder / "strip", pictureOf(6, {0, 1, 2, 3, 4, 5})),
                             writeFile(folder / "tall strip", pictureOf(1, {0, 1, 2, 3, 4, 5}))};
    for (const char* extension : {".ktx2", ".ktx", ".dds"})
        inputs.push_back(writeFile(folder / concat("cube", extension), encodeTextureFile(texture, extension)));
    for (const auto& names : {std::array{"px", "nx", "py", "ny", "pz", "nz"},
                              std::array{"sky_PosX", "sky_NegX", "sky_PosY", "sky_NegY", "sky_PosZ", "sky_NegZ"},
                              std::array{"Right", "Left", "Top", "Bottom", "Front", "Back"},
                              std::array{"a+x", "a-x", "a+y", "a-y", "a+z", "a-z"}}) {
        for (int face = 0; face < 6; ++face)
            writeFile(folder / names[0] / concat(names[face], ".exr"), pictureOf(1, {face}));
        inputs.push_back(folder / names[0]);
    }
    for (const Path& input : inputs) {
        INFO(input);
        CHECK(relativeError(read(input), wanted) < 0.002);
        // A quarter turn counter-clockwise takes +X to -Z.
        CHECK(relativeError(read(input, {.rotateDegrees = 90}), cubeOf([](Vec3 d) {
                                return labelled({-d.z, d.y, d.x});
                            })) < 0.002);
    }
    for (const Path& input : {inputs[0], inputs[1]}) {
        const auto mirroredThenTurned = [](Vec3 d) {
            return labelled({-(0.866f * d.x - 0.5f * d.z), d.y, 0.5f * d.x + 0.866f * d.z});
        };
        CHECK(relativeError(read(input, {.mirror = true, .rotateDegrees = 30}), cubeOf(mirroredThenTurned)) < 0.006);
    }
}

using FaceDirection = std::function<Vec3(float right, float down)>;

/// A picture of the labelled sky whose cells, row by row, look where their functions say. The others are white.
Image cellsOf(int columns, const std::vector<FaceDirection>& cells, bool toTheEdge = false) {
    Image picture(columns * kSide, int(cells.size()) / columns * kSide, Vec3::all(1));
    const auto place = [&](int i) {
        return toTheEdge ? 2 * float(i % kSide) / (kSide - 1) - 1 : (2 * float(i % kSide) + 1) / kSide - 1;
    };
    for (int y = 0; y < picture.height; ++y) {
        for (int x = 0; x < picture.width; ++x) {
            const FaceDirection& cell = cells[y / kSide * columns + x / kSide];
            if (cell) picture.at(x, y) = labelled(normalize(cell(place(x), place(y))));
        }
    }
    return picture;
}

/// Seen from inside.
FaceDirection looking(Vec3 forward, Vec3 up) {
    return [=](float right, float down) { return forward + cross(forward, up) * right - up * down; };
}

TEST_CASE("a layout is checked against its edges, and a guess is told") {
    const TempFolder folder;
    const std::vector<Vec3> wanted = cubeOf(labelled);
    const auto told = [&](const Path& path, PictureLayout layout = PictureLayout::Auto, bool right = true) {
        Journal journal;
        const double error = relativeError(toCube(readEnvironment(path, {layout}, journal), kSide).texels, wanted);
        CHECK((error < 0.004) == right);
        return journal.warnings().empty() ? "" : journal.warnings()[0];
    };
    const auto saved = [&](const Image& picture) { return writeFile(folder / "sky.exr", encodeExr(picture)); };
    constexpr Vec3 kX{1, 0, 0}, kY{0, 1, 0}, kZ{0, 0, 1};
    const FaceDirection left = looking(kX, kY), front = looking(kZ, kY), right = looking(-kX, kY),
                        back = looking(-kZ, kY);
    const FaceDirection top = looking(kY, -kZ), bottom = looking(-kY, kZ), none;

    CHECK(told(saved(cellsOf(4, {none, top, none, none, left, front, right, back, none, bottom, none, none}))).empty());
    CHECK(told(saved(cellsOf(4, {top, top, top, top, left, front, right, back, back, bottom, left, top}))).empty());
    CHECK_THAT(told(saved(cellsOf(4, {none, none, looking(kY, kX), none, left, front, right, back, looking(-kY, kX),
                                      none, none, none}))),
               Contains("arms"));
    CHECK_THAT(told(saved(cellsOf(
                   3, {none, looking(-kZ, -kY), none, none, top, none, left, front, right, none, bottom, none}))),
               Contains("arms"));
    CHECK_THAT(told(saved(cellsOf(3, {none, top, none, left, front, right, none, bottom, none, none, back, none}))),
               Contains("another layout"));

    const std::pair<const char*, FaceDirection> quake[] = {
        {"rt", left}, {"lf", right}, {"ft", front}, {"bk", back}, {"up", looking(kY, -kX)}, {"dn", looking(-kY, kX)}};
    for (const auto& [name, face] : quake)
        writeFile(folder / concat("q/sky_", name, ".exr"), encodeExr(cellsOf(1, {face})));
    CHECK_THAT(told(folder / "q"), Contains("Quake"));
    CHECK(told(folder / "q", PictureLayout::Cube, false).empty());
    CHECK_THAT(told(saved(cellsOf(6, {front, back, left, right, top, bottom})), PictureLayout::Auto, false),
               Contains("do not meet"));

    Image panorama(128, 96);
    for (int i = 0; i < 128 * 96; ++i)
        panorama.pixels[i] =
            labelled(equirectDirection({(float(i % 128) + 0.5f) / 128, (float(int(i / 128)) + 0.5f) / 96}));
    CHECK_THAT(told(saved(panorama)), Contains("read as an equirect"));
    CHECK(told(saved(skyOf(128, labelled))).empty());
    CHECK_THAT(told(saved(cropped(skyOf(256, labelled), 0, 32, 128, 64)), PictureLayout::Auto, false),
               Contains("left and right"));

    const Image openExr = cellsOf(1, {left, right, looking(kY, kZ), looking(-kY, -kZ), front, back}, true);
    CHECK(relativeError(cubeFromOpenExr(openExr).texels, wanted) < 0.002);
}

TEST_CASE("an unclear shape or a missing face is an error that says what to do") {
    const TempFolder folder;
    const Path square = writeFile(folder / "square.exr", encodeExr(Image(12, 12, {1, 1, 1})));
    CHECK_THAT(errorOf([&] { read(square); }), Contains("square.exr") && Contains("--layout equirect"));
    CHECK(relativeError(read(square, {PictureLayout::Equirect}), cubeOf([](Vec3) { return Vec3{1, 1, 1}; })) < 1e-6);
    writeFile(folder / "faces/px.exr", pictureOf(1, {0}));
    CHECK_THAT(errorOf([&] { read(folder / "faces"); }), Contains("face nx is missing"));
}

TEST_CASE("resampling keeps the energy of one pixel, wherever it is") {
    const Grid<float> angles = texelSolidAngles(128);
    for (const int width : {250, 512}) {
        for (const Vec3 toSun : {Vec3{1, 0, 0}, {1, 1, 1}, {0, 1, 0.001f}, {0.03f, -1, 0}, {-1, 0.2f, 0}, {1, 1, 0}}) {
            Image sky(width, width / 2);
            const size_t pixel = equirectPixelAt(normalize(toSun), width, sky.height);
            sky.pixels[pixel].x = 1 / rowSolidAngles(width, sky.height)[pixel / size_t(width)];
            const CubeMap cube = cubeFromEquirect(sky, 128, 0.1);
            double energy = 0;
            for (size_t i = 0; i < cube.texels.size(); ++i)
                energy += cube.texels[i].x * angles.pixels[i % angles.pixels.size()];
            CHECK(energy == Approx(1).margin(0.003));
        }
    }
}

TEST_CASE("a lifted sun takes its energy with it, and a dull sky has none") {
    Image sky = sunnySky(512, {1, 1, 0.5f}, 1000), dull = skyOf(64, labelled);
    const std::optional<Sun> sun = liftSun(sky);
    REQUIRE(sun);
    CHECK(relativeError(sun->illuminance, Vec3::all(1000)) < 1e-3);
    CHECK(length(sun->direction - normalize({1, 1, 0.5f})) < 0.01);
    CHECK(relativeError(sky.pixels, sunnySky(512, {1, 1, 0.5f}, 0).pixels) < 1e-6);
    CHECK(!liftSun(dull));
}

}  // namespace
}  // namespace bake::test
