// What a user is told when switchable lights are trimmed, or cost more than they did.
#include "commands/workspace.h"

namespace bake::test {
namespace {

/// Most of the lamp's energy falls on the wall behind it.
Scene torchlitHall() {
    Scene scene;
    addSurface(scene, box({}, {20, 2, 2}, Facing::Inward), grey());
    addLight(scene, {.name = "lamp", .position = {0.1f, 1, 1}, .intensity = {1, 1, 1}});
    return scene;
}

TEST_CASE("--keep warns when it leaves lit surfaces black, and its absence does not") {
    const Workspace space;
    const Words bake{"bake-receivers",
                     space.write("hall.glb", torchlitHall()),
                     "-o",
                     space / "out",
                     "--size",
                     "48",
                     "--quality",
                     "draft",
                     "--dynamic",
                     "lamp",
                     "--quiet"};
    CHECK(runTool(bake).err.empty());
    CHECK_THAT(runTool(bake + Words{"--keep", "0.98"}).err, Contains("--keep 0.98 leaves") && Contains("black"));
}

TEST_CASE("a project that is past its budget only because nothing is trimmed gets a warning") {
    const Workspace space;
    space.write("hall.glb", torchlitHall());
    const auto bakeWith = [&](const std::string& keys, size_t bytes) {
        const std::string text = concat("[[scene]]\nfile = 'hall.glb'\nsize = 48\nquality = 'draft'\ncones = false\n",
                                        "dynamic = 'lamp'\n", keys, "\nbudget = { bytes = ", bytes, " }\n");
        return runTool({"bake-project", writeFile(space / "project.toml", text), "-o", space / "out"});
    };
    const std::string summary = succeeded(bakeWith("keep = 0.98", 1'000'000));
    const size_t trimmed = std::stoul(summary.substr(summary.rfind("hall.glb: ") + std::strlen("hall.glb: ")));

    const Outcome grown = bakeWith("", trimmed);
    CHECK(grown.status == 0);
    CHECK_THAT(grown.err, Contains("warning") && Contains("past its budget") && Contains("keep"));
    CHECK(bakeWith("", trimmed / 2).status == 1);
    CHECK(bakeWith("keep = 1", trimmed).status == 1);
}

}  // namespace
}  // namespace bake::test
