// --reflections through the tools.
#include "bake/format/json.h"
#include "commands/workspace.h"

namespace bake::test {
namespace {

const Words kAuto{"--reflections", "auto"};

TEST_CASE("reflections are the same from shards and on any threads, change no other file, and go with their flag") {
    const Workspace space;
    succeeded(runTool(space.lightmap(space.room, "whole") + kAuto + Words{"--threads", "1"}));
    for (const char* shard : {"1/2", "2/2"})
        succeeded(runTool(space.lightmap(space.room, "parts") + kAuto + Words{"--shard", shard}));
    succeeded(runTool(space.lightmap(space.room, "parts") + kAuto + Words{"--merge", "--threads", "3"}));
    auto files = contentsOf(space / "whole");
    for (const char* name : {"reflections.ktx2", "reflections.json"}) {
        CHECK((readText(space / "parts" / name) == files.at(name)));
        files.erase(name);
    }
    succeeded(runTool(space.lightmap(space.room, "whole")));
    CHECK((contentsOf(space / "whole") == files));

    for (const char* bad : {"0", "65", "all"}) {
        const Outcome outcome = runTool(space.lightmap(space.room, "bad") + Words{"--reflections", bad});
        CHECK(outcome.status == 2);
        CHECK_THAT(outcome.err, Contains("give auto, or a number from 1 to 64"));
    }
}

TEST_CASE("a lightmap of several pages, or in another format, gives the same reflections") {
    const Workspace space;
    const auto bake = [&](const char* folder, const Words& flags) {
        succeeded(runTool(Words{"bake-receivers", space.room, "-o", space / folder, "--texels-per-metre", "6",
                                "--dynamic", "lamp", "--quality", "draft"} +
                          kAuto + flags));
        return Json::parse(readText(space / folder / "reflections.json"))["probes"][0]["tiles"];
    };
    const auto lightOf = [](const Json& tile) {
        Vec3 sum;
        for (const Json& face : tile["seen"].items()) sum += face.vec3();
        return sum;
    };
    const Json single = bake("single", {});
    const Json paged = bake("paged", {"--page-size", "48"});
    CHECK(exists(space / "paged/pages/1"));
    for (const size_t tile : {0, 1}) CHECK(relativeError(lightOf(paged[tile]), lightOf(single[tile])) < 0.1);
    bake("rgbm", {"--format", "rgbm8"});
    succeeded(runTool({"bake-diff", space / "single/reflections.ktx2", space / "rgbm/reflections.ktx2"}));
}

TEST_CASE("bake-project ships reflections and counts their bytes, and bake-diff names the light that changed in them") {
    const Workspace space;
    const std::string entry =
        "[[scene]]\nfile = 'room.glb'\ncones = false\nsize = 32\nquality = 'draft'\n"
        "dynamic = ['lamp']\nreflections = 'auto'\n";
    succeeded(runTool({"bake-project", writeFile(space / "project.toml", entry), "-o", space / "old"}));
    double others = 0;
    for (const auto& [name, bytes] : contentsOf(space / "old/room")) {
        if (name != "reflections.ktx2" && !name.ends_with(".exr")) others += double(bytes.size());
    }
    const std::string budget = concat("[budget]\nbytes = ", size_t(others), "\n");
    const Outcome over =
        runTool({"bake-project", writeFile(space / "project.toml", budget + entry), "-o", space / "old"});
    CHECK(over.status == 1);
    CHECK_THAT(over.out + over.err, Contains("past its budget"));

    Scene brighter = smallRoom();
    brighter.lights[0].intensity *= 1.1f;
    space.write("room.glb", brighter);
    succeeded(runTool({"bake-project", writeFile(space / "project.toml", entry), "-o", space / "new"}));
    CHECK_THAT(runTool({"bake-diff", space / "old", space / "new"}).out,
               Contains("reflections.ktx2: probe 0, light 'lamp'"));
}

}  // namespace
}  // namespace bake::test
