// --page-size, --padding, --share-meshes and --atlas-from, through every tool that reads their folders.
#include "bake/format/baked_folder.h"
#include "commands/workspace.h"
#include "support/instanced_level.h"

namespace bake::test {
namespace {

struct Levels : Workspace {
    Path level = writeFile(*this / "level.glb", encodeGlb(instancedLevel(6)));

    Words command(const char* folder) const {
        return {"bake-receivers",     level, "-o",        *this / folder, "--quality", "draft", "--samples", "8",
                "--texels-per-metre", "12",  "--dynamic", "lamp",         "--bounces", "0"};
    }

    void bake(const char* folder, const Words& flags) const { succeeded(runTool(command(folder) + flags)); }

    Image draw(const char* folder, const Words& flags) const {
        succeeded(runTool(Words{"bake-preview", *this / folder, "-o", *this / "a.exr", "--size", "24x24"} + flags));
        return decodeExr(readFile(*this / "a.exr"));
    }

    Json sidecar(const char* folder) const { return Json::parse(readText(*this / folder / "lightmap.json")); }
};

TEST_CASE("pages and shared meshes say format 2, and draw as one atlas does") {
    const Levels space;
    space.bake("whole", {});
    space.bake("paged", {"--page-size", "32", "--layers"});
    space.bake("shared", {"--page-size", "48", "--share-meshes"});
    CHECK(space.sidecar("whole")["format_version"].index() == 1);
    const Words view{"--view", "lightmap", "--eye", "1,4,2", "--target", "0,0,0", "--light", "lamp=3,2,1"};
    const Image wanted = space.draw("whole", view);
    for (const char* folder : {"paged", "shared"}) {
        CHECK(space.sidecar(folder)["format_version"].index() == 2);
        CHECK(space.sidecar(folder)["pages"].index() > 1);
        CHECK(relativeError(space.draw(folder, view).pixels, wanted.pixels) < 0.05);
    }
    CHECK(askJudge("validate_gltf.js", {space / "paged/scene.glb", space / "shared/scene.glb"}).empty());
    CHECK(file_size(space / "shared/scene.glb") < 2 * file_size(space.level));

    Image page = decodeExr(readFile(space / "paged/pages/1/lightmap.exr"));
    const Image lamp = decodeExr(readFile(space / "paged/pages/1/layers/lamp.exr"));
    for (size_t i = 0; i < page.pixels.size(); ++i) page.pixels[i] += lamp.pixels[i] * 2;
    const Image shown = space.draw("paged", {"--view", "atlas", "--page", "1", "--light", "lamp=2,2,2"});
    CHECK(relativeError(shown.pixels, page.pixels) < 0.01);
    CHECK_THAT(runTool({"bake-preview", space / "whole", "-o", space / "a.png", "--view", "atlas", "--page", "1"}).err,
               Contains("no page 1"));

    // One page is format 1 again, and leaves none of the others behind.
    space.bake("paged", {"--page-size", "128"});
    CHECK(space.sidecar("paged")["format_version"].index() == 1);
    CHECK(contentsOf(space / "paged/pages").empty());
}

TEST_CASE("a folder of pages is the same from shards and from its own atlas, and is saved as it was loaded") {
    const Levels space;
    const Words flags{"--page-size", "48", "--share-meshes", "--padding", "1"};
    space.bake("one", flags + Words{"--threads", "1"});
    space.bake("two", flags + Words{"--shard", "1/2"});
    space.bake("two", flags + Words{"--shard", "2/2"});
    space.bake("two", flags + Words{"--merge"});
    remove_all(space / "two/shards");
    std::map<std::string, std::string> files = contentsOf(space / "one");
    CHECK((contentsOf(space / "two") == files));
    space.bake("two", flags + Words{"--atlas-from", space / "two"});
    CHECK(runTool({"bake-diff", space / "one", space / "two"}).status == 0);

    const FileSource source = [&](const std::string& name) -> std::optional<Bytes> {
        if (!files.contains(name)) return {};
        return Bytes(files[name].begin(), files[name].end());
    };
    const BakedFolder loaded = loadBakedFolder(source);
    size_t saved = 0;
    saveBakedFolder(loaded, [&](const std::string& name, ByteSpan bytes) {
        CHECK((asText(bytes) == files[name]));
        ++saved;
    });
    CHECK(saved == 4 * space.sidecar("one")["pages"].index());
    files.erase("pages/1/lightmap.ktx2");
    CHECK_THAT(errorOf([&] { loadBakedFolder(source); }), Contains("pages/1/lightmap.ktx2: is missing"));

    // An instance that has another place is a difference, though its mesh has none.
    Journal journal;
    Document document = readDocument(space / "two/scene.glb", journal);
    document.gltf().json.at("nodes").editItems().back().at("extras").at("bake_lightmap").at(2) = 0.99;
    writeFile(space / "two/scene.glb", encodeGlb(document));
    CHECK_THAT(runTool({"bake-diff", space / "one", space / "two"}).out, Contains("lightmap UVs moved"));
}

TEST_CASE("--padding carries a chart's static and dynamic light that far out") {
    const Levels space;
    Scene scene;
    addSurface(scene, floorAt(0, 1), grey());
    addLight(scene, {.name = "sun", .type = LightType::Directional, .direction = {0, -1, 0}, .intensity = {kPi, 0, 0}});
    addLight(scene,
             {.name = "lamp", .type = LightType::Directional, .direction = {0, -1, 0}, .intensity = {0, kPi, 0}});
    space.write("level.glb", scene);
    space.bake("out", {"--page-size", "32", "--padding", "3"});
    // Twelve texels take thirteen centres, and the padding three more on each side.
    const Image page = space.draw("out", {"--view", "atlas"});
    CHECK(std::ranges::count_if(page.pixels, [](Vec3 texel) {
              return relativeError(texel, {1, 1, 0}) < 0.02;
          }) == 19 * 19);
    CHECK(space.sidecar("out")["format_version"].index() == 1);
}

TEST_CASE("bake-project counts every page, bakes again for a missing one, and removes them with their entry") {
    const Levels space;
    const std::string entry =
        "[[scene]]\nfile = 'level.glb'\ncones = false\nquality = 'draft'\nsamples = 2\nbounces = 0\n"
        "texels-per-metre = 12\npage-size = 32\n";
    const Words command{"bake-project", writeFile(space / "project.toml", entry), "-o", space / "out"};
    const std::string summary = succeeded(runTool(command));
    size_t bytes = 0;
    for (const auto& [name, content] : contentsOf(space / "out/level")) {
        if (!name.starts_with('.') && !name.ends_with(".exr") && !name.ends_with(".png")) bytes += content.size();
    }
    CHECK_THAT(summary, Contains(concat(bytes, " bytes for the device")));

    const Path page = space / "out/level/pages/1/lightmap.ktx2";
    REQUIRE(remove(page));
    succeeded(runTool(command));
    CHECK(exists(page));
    writeFile(space / "project.toml", "[[mesh]]\nfile = 'room.glb'\nsamples = 4\n");
    succeeded(runTool(command));
    CHECK(!exists(page));
}

TEST_CASE("a bake leaves alone what is not its own in pages/, and gives its texels per metre") {
    const Levels space;
    space.bake("out/pages/1", {});
    const auto inner = contentsOf(space / "out/pages");
    const Outcome outcome = runTool(space.command("out"));
    succeeded(outcome);
    CHECK_THAT(outcome.out + outcome.err, Contains("12 texels per metre"));
    CHECK((contentsOf(space / "out/pages") == inner));
}

TEST_CASE("a project that shares meshes bakes no cones, or else says that they leave nothing to share") {
    const Levels space;
    const std::string entry =
        "[[scene]]\nfile = 'level.glb'\nquality = 'draft'\nsamples = 2\nbounces = 0\nsize = 64\nshare-meshes = true\n";
    const Words command{"bake-project", writeFile(space / "project.toml", entry), "-o", space / "out"};
    succeeded(runTool(command));
    CHECK(space.sidecar("out/level")["shared_meshes"].flag());
    writeFile(space / "project.toml", entry + "cones = {samples = 4}\n");
    const auto result = runTool(command);
    CHECK_THAT(result.out + result.err, Contains("no mesh to share"));
}

TEST_CASE("the flags for large levels refuse what they cannot do") {
    const Levels space;
    CHECK(runTool({"bake-receivers", space.level, "-o", space / "out", "--page-size", "64"}).status == 2);
    CHECK(runTool(space.command("out") + Words{"--uv", "keep", "--share-meshes"}).status == 2);
    CHECK_THAT(runTool(space.command("out") + Words{"--page-size", "16", "--padding", "8"}).err, Contains("no room"));
}

}  // namespace
}  // namespace bake::test
