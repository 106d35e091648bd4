// A program that links only the library, beside the tools.
#include "commands/workspace.h"

namespace bake::test {
namespace {

TEST_CASE("a program that uses only the library writes a folder that previews with the right light") {
    const Workspace space;
    Scene scene;
    addSurface(scene, floorAt(0, 4), grey());
    addLight(scene, {.name = "lamp", .position = {0, 2, 0}, .intensity = Vec3::all(4 * kPi)});
    addLight(scene, {.name = "sun", .type = LightType::Directional, .direction = {0, -1, 0}, .intensity = {kPi, 0, 0}});
    succeeded(runProgram({buildFolder() / "tests/minimal-baker", space.write("a.glb", scene), space / "out", "lamp"}));
    CHECK(exists(space / "out/keyed_probes.bin"));
    succeeded(runTool({"bake-preview", space / "out", "-o", space / "a.exr", "--size", "3x3", "--view", "lightmap",
                       "--eye", "0,1,0.001", "--target", "0,0,0", "--fov", "5", "--light", "lamp=1,0.5,3"}));
    // Under the lamp each light gives 1, on paper.
    CHECK(relativeError(decodeExr(readFile(space / "a.exr")).at(1, 1), {2, 0.5f, 3}) < 0.02);
}

}  // namespace
}  // namespace bake::test
