// The sky of a lightmap bake: its strength, and how the preview shows it.
#include "bake/format/json.h"
#include "commands/workspace.h"

namespace bake::test {
namespace {

Path writeEvenSky(const Path& path, float radiance) {
    return writeFile(path, encodeExr(Image(8, 4, Vec3::all(radiance))));
}

TEST_CASE("a folder straight from bake-receivers shows its sky, in mirrors and in the reference too") {
    const Workspace space;
    const Path sky = writeFile(space / "labelled.exr", encodeExr(skyOf(64, labelled)));
    const Words bake{"bake-receivers", space.write("a.glb", metalFloor(0)), "-o", space / "out", "--size", "8"};
    const auto seen = [&](const char* target, const Words& flags = {}) {
        succeeded(runTool(Words{"bake-preview", space / "out", "-o", space / "a.exr", "--size", "1x1", "--fov", "1",
                                "--eye", "0,1,1", "--target", target} +
                          flags));
        return decodeExr(readFile(space / "a.exr")).at(0, 0);
    };
    // Half a turn and twice the strength.
    const auto skyTowards = [](Vec3 direction) { return labelled(normalize(direction * Vec3{-1, 1, -1})) * 2; };
    succeeded(runTool(bake + Words{"--env", sky, "--rotate", "180", "--env-strength", "2"}));
    CHECK(relativeError(seen("3,2,3"), skyTowards({3, 1, 2})) < 0.02);
    CHECK(relativeError(seen("0,0,0"), skyTowards({0, 1, -1})) < 0.03);
    CHECK(relativeError(seen("0,0,0", {"--without", "normalisation"}), skyTowards({0, 1, -1})) < 0.03);
    CHECK(relativeError(seen("0,0,0", {"--reference", "--samples", "256"}), skyTowards({0, 1, -1})) < 0.03);

    succeeded(runTool(bake));
    CHECK(seen("3,2,3") == Vec3{});

    succeeded(runTool(
        {"prefilter-cubemap", writeEvenSky(space / "even.exr", 7), "-o", space / "out/env.ktx2", "--size", "4"}));
    const std::string cubemap = readText(space / "out/env.ktx2");
    succeeded(runTool(bake + Words{"--env", sky}));
    CHECK((readText(space / "out/env.ktx2") == cubemap));
    CHECK(relativeError(seen("3,2,3"), Vec3::all(7)) < 0.01);
}

TEST_CASE("a project's env-strength reaches a scene's lightmap and its cubemap, from either table") {
    const Workspace space;
    space.write("a.glb", metalFloor(0));
    writeEvenSky(space / "even.exr", 0.5f);
    const std::string entry = "[[scene]]\nfile = 'a.glb'\nenv = 'even.exr'\ncones = false\nsize = 8\n";
    for (const auto& [keys, wanted] : {std::pair("env-strength = 3\nenvironment = {size = 4}\n", 1.5f),
                                       {"environment = {size = 4, env-strength = 4}\n", 2.0f}}) {
        succeeded(runTool({"bake-project", writeFile(space / "project.toml", entry + keys), "-o", space / "out"}));
        CHECK(relativeError(decodeExr(readFile(space / "out/a/lightmap.exr")).at(4, 4), Vec3::all(wanted)) < 0.02);
        const Vec3 average = Json::parse(readText(space / "out/a/env.json"))["sh"][0].vec3();
        CHECK(relativeError(average, Vec3::all(wanted)) < 0.01);
    }
}

}  // namespace
}  // namespace bake::test
