#include "commands/workspace.h"

namespace bake::test {
namespace {

TEST_CASE("bake-diff tells a changed lamp, prop, sky, texel and file from a second run") {
    const Workspace space;
    const auto bake = [&](const char* folder, const Scene& scene, const char* degrees = "0") {
        succeeded(runTool(space.lightmap(space.write("a.glb", scene), folder)));
        succeeded(runTool(
            {"prefilter-cubemap", space.sky, "-o", space / folder / "env.ktx2", "--size", "8", "--rotate", degrees}));
    };
    const auto diff = [&](const char* folder) {
        return runTool(
            {"bake-diff", space / "old", space / folder, "--html", space / "diff.html", "--junit", space / "diff.xml"});
    };
    const auto differsIn = [&](const char* folder, const std::string& line) {
        const Outcome outcome = diff(folder);
        CHECK(outcome.status == 1);
        CHECK_THAT(outcome.out, Contains("different " + line));
    };
    Scene brighter = smallRoom(), moved = smallRoom();
    brighter.lights[0].intensity *= 1.05f;
    for (Vec3& position : moved.surfaces[1].positions) position.x += 0.1f;
    bake("old", smallRoom());
    bake("same", smallRoom());
    bake("brighter", brighter);
    bake("moved", moved, "5");
    CHECK(diff("same").status == 0);
    differsIn("brighter", "receivers.bin: light 'lamp'");
    differsIn("moved", "scene.glb");
    differsIn("moved", "env.ktx2: mip");

    Image map = decodeExr(readFile(space / "old/lightmap.exr"));
    *std::ranges::max_element(map.pixels, {}, luminance) *= 1.5f;
    writeFile(space / "same/lightmap.exr", encodeExr(map));
    differsIn("same", "lightmap.exr");
    writeFile(space / "old/<script>.txt", "a");
    differsIn("same", "<script>.txt: missing");
    for (const char* report : {"diff.html", "diff.xml"})
        CHECK_THAT(readText(space / report), !Contains("<script") && Contains("&#60;script"));
    writeFile(space / "same/env.ktx2", "damaged");
    CHECK((diff("same").status == 2 && diff("nowhere").status == 2));
}

TEST_CASE("bake-project bakes what is stale, goes on past a broken asset, and holds budgets") {
    const Workspace space;
    writeFile(space / "props/wood.png", encodePng(Rgba8Image(1, 1, {1, 2, 3, 255})));
    writeFile(space / "props/wood.mtl", "newmtl wood\nmap_Kd wood.png\n");
    const std::string triangle = "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n";
    writeFile(space / "props/it's a $crate.obj", triangle);
    writeFile(space / "props/table.obj", "mtllib wood.mtl\nusemtl wood\n" + triangle);
    const std::string text =
        "[defaults.mesh]\nsamples = 4\n[[mesh]]\nfile = 'props/*.obj'\n[profile.tiny.budget]\nbytes = 10\n";
    const Words command{"bake-project", writeFile(space / "project.toml", text), "-o", space / "out"};
    CHECK_THAT(succeeded(runTool(command)), Contains("[2/2]"));
    CHECK_THAT(succeeded(runTool(command)), Contains("no work to do"));
    writeFile(space / "props/wood.png", encodePng(Rgba8Image(1, 1, {3, 2, 1, 255})));
    CHECK_THAT(succeeded(runTool(command)), Contains("[1/1] props/table.obj"));
    CHECK_THAT(runTool(command + Words{"--profile", "tiny"}).err, Contains("past its budget of 10"));

    writeFile(space / "props/a.obj", "");
    writeFile(space / "project.toml", text + "[profile.other.mesh]\nfalloff = 'none'\n");
    const Outcome broken = runTool(command + Words{"--profile", "other"});
    CHECK(broken.status == 1);
    CHECK_THAT(broken.err, Contains("2 of 3 assets baked; props/a.obj failed"));
    writeFile(space / "project.toml", text + "[[scene]]\nfile = 'room.glb'\nqualty = 'draft'\n");
    CHECK_THAT(runTool(command).err, Contains("line 9: unknown key 'qualty'; did you mean 'quality'?"));
}

TEST_CASE("bake-project init lists what is there, and never writes over a project") {
    const Workspace space;
    succeeded(runTool({"bake-project", "init", space.path()}));
    CHECK_THAT(readText(space / "project.toml"),
               Contains("[[scene]]\nfile = \"room.glb\"") && Contains("env = \"sky.exr\""));
    CHECK(runTool({"bake-project", "init", space.path()}).status == 1);
}

TEST_CASE("bake-project init turns on what a scene's materials would show, and the project bakes it all") {
    const Workspace space;
    succeeded(runTool({"bake-project", "init", space.path()}));
    CHECK_THAT(readText(space / "project.toml"), !Contains("directional") && !Contains("reflections"));

    Scene polished = smallRoom();
    polished.materials[0].roughness = 0.2f;
    space.write("glossy/room.glb", polished);
    succeeded(runTool({"bake-project", "init", space / "glossy"}));
    const Path project = space / "glossy/project.toml";
    writeFile(project, readText(project) + "size = 32\nquality = 'draft'\ncones = false\n");
    succeeded(runTool({"bake-project", project, "-o", space / "out"}));
    for (const char* name : {"direction.ktx2", "direction.bin", "shadowmask.ktx2", "reflections.ktx2"})
        CHECK(exists(space / "out" / name));
}

TEST_CASE("directions and shadowmasks go through shards and bake-diff, and leave with their flags") {
    const Workspace space;
    const Words flags{"--directional", "--mixed", "lamp"};
    succeeded(runTool(space.lightmap(space.room, "whole") + flags));
    for (const Words& step : {Words{"--shard", "1/2"}, Words{"--shard", "2/2"}, Words{"--merge"}})
        succeeded(runTool(space.lightmap(space.room, "parts") + flags + step));
    for (const char* name : {"direction.ktx2", "direction.bin", "shadowmask.ktx2"})
        CHECK(readText(space / "parts" / name) == readText(space / "whole" / name));

    std::string directions = readText(space / "parts/direction.bin");
    directions[0] = char(directions[0] ^ 1);
    writeFile(space / "parts/direction.bin", directions);
    succeeded(runTool({"bake-diff", space / "whole", space / "parts"}));
    for (size_t i = 0; i < directions.size(); i += 4) directions[i] = char(255 - uint8_t(directions[i]));
    writeFile(space / "parts/direction.bin", directions);
    CHECK(runTool({"bake-diff", space / "whole", space / "parts"}).status == 1);

    succeeded(runTool(space.lightmap(space.room, "whole")));
    CHECK((!exists(space / "whole/direction.bin") && !exists(space / "whole/shadowmask.ktx2")));
}

// tests/golden is today's light, and is baked again when that gets better. What a release froze is in
// tests/compatibility.
TEST_CASE("the golden project bakes to its golden folder") {
    const TempFolder folder;
    const Path golden = sourceFolder() / "tests/golden";
    succeeded(runTool({"bake-project", golden / "project.toml", "-o", folder / "out"}));
    // Processors differ in the last digits of a ray, and a bake this small has few rays to hide that in.
    for (const auto& file : std::filesystem::directory_iterator(golden / "baked"))
        succeeded(runTool({"bake-diff", file.path(), folder / "out" / file.path().filename(), "--tolerance", "0.03"}));
}

}  // namespace
}  // namespace bake::test
