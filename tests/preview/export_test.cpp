// The picture of a device export, beside that of the folder that it was made from.
#include "bake/preview/renderer.h"
#include "commands/workspace.h"

namespace bake::test {
namespace {

/// Two walls under the sky, on a glossy floor.
Scene openRoom() {
    Scene scene;
    Material metal = matte({0.9f, 0.7f, 0.5f});
    metal.metallic = 0.7f;
    metal.roughness = 0.3f;
    addSurface(scene, floorAt(0, 4), metal);
    addSurface(scene, quad({-2, 0, -2}, {4, 0, 0}, {0, 2, 0}), grey());
    addSurface(scene, quad({-2, 0, 2}, {0, 0, -4}, {0, 2, 0}), matte({0.2f, 0.6f, 0.3f}));
    addSurface(scene, box({-1, 0, -1}, {-0.2f, 0.7f, 0}), matte({0.7f, 0.3f, 0.2f}));
    addLight(scene, {.name = "lamp", .position = {0.5f, 2, 0.5f}, .intensity = {12, 10, 8}});
    addLight(scene, {.name = "torch", .position = {-1.2f, 1.5f, 1}, .intensity = {2, 4, 8}});
    return scene;
}

std::vector<Image> dayAndNight(const Path& folder, ReceiverPass pass = ReceiverPass::Auto) {
    Journal journal;
    const StageSet set = readStageSet(folder, journal);
    REQUIRE(set.baked.pageCount() > 1);
    Renderer renderer(set, pass);
    Shot shot{.width = 64, .height = 48, .supersampling = 1};
    shot.aim({2, 1.5f, 2.5f}, {-0.5f, 0.5f, -0.5f});
    const Image day = renderer.render(shot, 1);
    shot.lights.assign(set.lightNames().size(), {2, 1, 0.3f});
    shot.lights.at(size_t(set.skySwitch())) = Vec3::all(0.01f);
    return {day, renderer.render(shot, 1)};
}

TEST_CASE("an export looks like its master under any switches, in each family of textures and in eight bits") {
    const Workspace space;
    const Path master = space / "master";
    succeeded(runTool(Words{"bake-receivers", space.write("open.glb", openRoom()), "-o", master, "--env", space.sky} +
                      Words{"--texels-per-metre", "16", "--page-size", "80", "--quality", "draft", "--directional"} +
                      Words{"--dynamic", "*", "--dynamic", "environment", "--mixed", "torch", "--reflections", "1"}));
    const std::vector<Image> wanted = dayAndNight(master);
    REQUIRE(relativeL1(wanted[1], wanted[0]) > 0.3);

    for (const auto& [family, limit] : {std::pair("astc", 0.02), {"etc2", 0.03}, {"plain", 0.02}}) {
        succeeded(runTool({"bake-export", master, "-o", space / family, "--target", "device", "--textures", family}));
        const std::vector<Image> drawn = dayAndNight(space / family);
        CAPTURE(family);
        CHECK(relativeL1(drawn[0], wanted[0]) < limit);
        CHECK(relativeL1(drawn[1], wanted[1]) < limit);
    }
    CHECK(relativeL1(dayAndNight(space / "plain", ReceiverPass::Points8Bit)[0], wanted[0]) < 0.03);
}

}  // namespace
}  // namespace bake::test
