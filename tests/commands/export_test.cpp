// bake-export --target device, alone, in bake-diff, and as a step of bake-project.
#include "bake/format/json.h"
#include "commands/workspace.h"

namespace bake::test {
namespace {

namespace fs = std::filesystem;

Words exportOf(const Path& baked, const Path& folder) {
    return {"bake-export", baked, "-o", folder, "--target", "device"};
}

Words namesIn(const Path& folder) {
    Words names;
    for (const auto& [name, contents] : contentsOf(folder)) names.push_back(name);
    return names;
}

TEST_CASE("an export holds the scene and its lighting, says what they cost, and is the same on any threads") {
    const Workspace space;
    succeeded(runTool(space.lightmap(space.room, "baked") + Words{"--directional", "--env", space.sky}));
    const Words report{"--report", space / "report.json"};
    const Outcome outcome = runTool(exportOf(space / "baked", space / "one") + report + Words{"--threads", "1"});
    succeeded(outcome);
    CHECK_THAT(outcome.out + outcome.err, Contains("on disk") && Contains("in memory") && Contains("'lamp'"));
    CHECK(namesIn(space / "one") == Words{"lighting.bin", "lighting_page_0.bin", "scene.glb"});
    const Json counts = Json::parse(readText(space / "report.json"))["counts"];
    CHECK(counts["disk_bytes"].index() ==
          fs::file_size(space / "one/lighting.bin") + fs::file_size(space / "one/lighting_page_0.bin"));
    CHECK(counts["draws_for_a_light"].index() == 1);
    CHECK(counts["texels_for_a_light"].index() <= size_t{48} * 48);
    succeeded(runTool(exportOf(space / "baked", space / "three") + Words{"--threads", "3"}));
    CHECK(contentsOf(space / "one") == contentsOf(space / "three"));
}

TEST_CASE("an export takes a sky alone, leaves no page of an earlier one, and never harms a bake") {
    const Workspace space;
    succeeded(runTool(space.lightmap(space.room, "baked")));
    succeeded(runTool({"prefilter-cubemap", space.sky, "-o", space / "sky/env.ktx2", "--size", "8"}));
    succeeded(runTool(exportOf(space / "baked", space / "out")));
    succeeded(runTool(exportOf(space / "sky", space / "out")));
    CHECK(!fs::exists(space / "out/lighting_page_0.bin"));

    const auto before = contentsOf(space / "baked");
    requireRefusal(runTool(exportOf(space / "baked", space / "baked")), 2, "folder of its own");
    requireRefusal(runTool(exportOf(space / "sky", space / "baked")), 1, "holds a bake");
    requireRefusal(runTool(exportOf(space / "out", space / "again")), 1, "export");
    requireRefusal(runTool(exportOf(space / "nowhere", space / "again")), 1, "nowhere");
    requireRefusal(runTool(exportOf(space / "baked", space / "again") + Words{"--textures", "bc7"}), 2, "etc2");
    CHECK(contentsOf(space / "baked") == before);
    CHECK(!fs::exists(space / "again"));
}

TEST_CASE("bake-diff compares the light of two exports, not their compression") {
    const Workspace space;
    Scene brighter = smallRoom();
    brighter.lights[0].intensity *= 1.3f;
    const Words more{"--reflections", "1", "--directional"};
    succeeded(runTool(space.lightmap(space.room, "baked") + more));
    succeeded(runTool(space.lightmap(space.write("brighter.glb", brighter), "brighter") + more));
    succeeded(runTool(exportOf(space / "baked", space / "astc")));
    succeeded(runTool(exportOf(space / "baked", space / "plain") + Words{"--textures", "plain"}));
    succeeded(runTool(exportOf(space / "brighter", space / "other")));
    const auto diff = [&](const char* folder) {
        return runTool({"bake-diff", space / "astc", space / folder, "--tolerance", "0.1"});
    };
    CHECK(readText(space / "astc/lighting_page_0.bin") != readText(space / "plain/lighting_page_0.bin"));
    succeeded(diff("plain"));
    const Outcome changed = diff("other");
    CHECK(changed.status == 1);
    CHECK_THAT(changed.out, Contains("different lighting.bin: ") && Contains("different lighting_page_0.bin: ") &&
                                Contains("light 'lamp'"));
    fs::resize_file(space / "plain/lighting_page_0.bin", 100);
    const Outcome cut = diff("plain");
    CHECK(cut.status == 2);
    CHECK_THAT(cut.err, Contains("lighting_page_0.bin: is cut off"));
}

TEST_CASE("bake-project exports what is stale, counts only that, and holds it to its budgets") {
    const Workspace space;
    const auto bake = [&](const std::string& keys) {
        const std::string scene =
            "[[scene]]\nfile = 'room.glb'\nsize = 48\nquality = 'draft'\nsamples = 8\ncones = false\n"
            "dynamic = 'lamp'\nenv = 'sky.exr'\nenvironment.size = 8\n";
        return runTool({"bake-project", writeFile(space / "project.toml", scene + keys), "-o", space / "out"});
    };
    const Outcome first = bake("export = 'device'\nbudget = { draws-for-a-light = 1, memory_bytes = 1e6 }");
    succeeded(first);
    size_t bytes = 0;
    for (const auto& [name, contents] : contentsOf(space / "out/room/device")) bytes += contents.size();
    CHECK_THAT(first.out + first.err, Contains(concat(bytes, " bytes for the device")));
    CHECK_THAT(succeeded(bake(concat("export = 'device'\nbudget.bytes = ", bytes))), Contains("no work to do"));
    CHECK(bake(concat("export = 'device'\nbudget.bytes = ", bytes - 1)).status == 1);
    for (const std::string cost : {"disk_bytes", "memory_bytes", "gpu_bytes", "texels_for_a_light"}) {
        const Outcome outcome = bake("export = 'device'\nbudget." + cost + " = 100");
        CHECK(outcome.status == 1);
        CHECK_THAT(outcome.err, Contains(cost) && Contains("past its budget of 100"));
    }

    const std::string lighting = readText(space / "out/room/device/lighting.bin");
    fs::remove(space / "out/room/device/lighting_page_0.bin");
    CHECK_THAT(succeeded(bake("export = 'device'")), Contains("[1/1]"));
    CHECK_THAT(succeeded(bake("export = 'device'\nenvironment.mapping = 'linear'")), Contains("[2/2]"));
    CHECK(readText(space / "out/room/device/lighting.bin") != lighting);

    succeeded(bake("export = { target = 'device', textures = 'etc2', folder = 'phone' }"));
    CHECK((fs::exists(space / "out/phone/lighting.bin") && !fs::exists(space / "out/room/device")));
    CHECK_THAT(bake("budget.gpu-bytes = 100").err, Contains("holds nothing without export"));
    CHECK(!fs::exists(space / "out/phone"));

    requireRefusal(bake("export = { textures = 'etc2' }"), 1, "needs a target");
    requireRefusal(bake("export = { target = 'device', texture = 'etc2' }"), 1, "textures");
    requireRefusal(bake("export = { target = 'device', folder = 'room' }"), 1, "would both be baked to 'room'");
}

}  // namespace
}  // namespace bake::test
