#include "bake/format/json.h"
#include "bake/gltf/flatten.h"
#include "bake/image/texel_codec.h"
#include "bake/image/texture_file.h"
#include "commands/workspace.h"

namespace bake::test {
namespace {

std::vector<Words> everyBaker(const Workspace& space, const Path& out) {
    return {{"prefilter-cubemap", space.sky, "-o", space / out / "env.ktx2", "--size", "8", "--format", "astc-hdr"},
            {"bake-fgd-lut", "-o", space / out / "fgd.ktx2", "--size", "16"},
            {"bake-specocc-lut", "-o", space / out / "specocc.ktx2", "--size", "4"},
            {"bake-visibility-cones", space.room, "-o", space / out / "cones.glb", "--samples", "4"},
            space.lightmap(space.room, out) + Words{"--env", space.sky, "--layers"}};
}

TEST_CASE("every baker writes the same bytes with 1, 2 and 5 threads, and valid glTF") {
    const Workspace space;
    for (const char* threads : {"1", "2", "5"}) {
        for (const Words& command : everyBaker(space, threads))
            CHECK(succeeded(runTool(command + Words{"--threads", threads, "--quiet"})).empty());
    }
    const auto files = contentsOf(space / "1");
    CHECK(files.size() == 18);
    CHECK((files == contentsOf(space / "2") && files == contentsOf(space / "5")));
    CHECK(askJudge("validate_gltf.js", {space / "1/cones.glb", space / "1/scene.glb"}).empty());
}

TEST_CASE("every baker agrees with itself on each instruction set, within bake-diff's default tolerance") {
    const Workspace space;
    for (const std::string set : {"sse4.2", "avx2", "avx512"}) {
        for (Words command : everyBaker(space, set)) {
            command[0] = toolPath(command[0]);
            succeeded(runProgram(Words{"env", "BAKE_ISA=" + set} + command));
        }
        succeeded(runTool({"bake-diff", space / "sse4.2", space / set}));
    }
    requireRefusal(runProgram({"env", "BAKE_ISA=mmx", toolPath("bake-fgd-lut"), "-o", space / "a.ktx2"}), 1, "avx2");
}

TEST_CASE("bad input and bad usage are one line each, and leave the earlier output whole") {
    const Workspace space;
    const auto earlier = [&] { return contentsOf(space / "out"); };
    for (const char* name : {"env.ktx2", "cones.glb", "scene.glb"}) writeFile(space / "out" / name, "earlier");
    const auto before = earlier();
    for (Words command : everyBaker(space, "out")) {
        requireRefusal(runTool(command + Words{"--sise", "4"}), 2, "--sise");
        requireRefusal(runTool(command + Words{"--threads", "0"}), 2, "--threads");
        CHECK_THAT(succeeded(runTool({command[0], "--help"})), Contains("Default") && Contains("Example"));
        if (command[1] == "-o") continue;
        const std::string whole = readText(command[1]);
        const Path bad = command[1] = space / ("bad" + lowerExtension(command[1]));
        std::filesystem::remove(bad);
        requireRefusal(runTool(command), 1, concat(bad, ": cannot be read"));
        writeFile(bad, "");
        requireRefusal(runTool(command), 1, concat(bad, ": the file is empty"));
        writeFile(bad, whole.substr(0, whole.size() * 3 / 4));
        requireRefusal(runTool(command), 1, "cut off");
    }
    // A file size limit stands for a full disk.
    Words limited = Words{"prlimit", "--fsize=3000"} + space.lightmap(space.room, "out");
    limited[2] = toolPath(limited[2]);
    requireRefusal(runProgram(limited + Words{"--quiet"}), 1, "out/");
    CHECK((earlier() == before));
}

TEST_CASE("a header that claims a huge size is refused at once") {
    const Workspace space;
    const auto claiming = [](const char* extension, size_t offset, uint32_t side) {
        Bytes file = encodeTextureFile({PixelFormat::Rgba32f, {1, 1, 0, 6}, {Bytes(96)}}, extension);
        for (const size_t at : {offset, offset + 4}) std::memcpy(&file[at], &side, 4);
        return std::string(asText(file));
    };
    for (const auto& [bytes, cause] :
         {std::pair<std::string, std::string>{"#?RADIANCE\n\n-Y 40000 +X 80000\n", "limit"},
          {"#?RADIANCE\n\n-Y 16384 +X 32768\nabcd", "cut off"},
          {claiming(".ktx2", 20, 16384), "limit of 8192"},
          {claiming(".ktx2", 20, 8192), "size"},
          {claiming(".ktx", 36, 8192), "cut off"},
          {claiming(".dds", 12, 8192), "cut off"}}) {
        Words command{toolPath("prefilter-cubemap"), writeFile(space / "huge", bytes), "-o", space / "env.ktx2"};
#ifndef __SANITIZE_ADDRESS__
        command = Words{"prlimit", "--as=1000000000"} + command + Words{"--threads", "1"};
#endif
        requireRefusal(runProgram(command), 1, cause);
    }
}

TEST_CASE("a config file sets flags, flags win, and the report and the depfile name what was read") {
    const Workspace space;
    for (const std::string& text : savedVariants("size = 2\nmapping = \"linear\"\n")) {
        succeeded(runTool({"prefilter-cubemap", space.sky, "-o", space / "env.dds", "--config",
                           writeFile(space / "a.toml", text), "--mapping", "unity", "--report", space / "report.json",
                           "--depfile", space / "env.d"}));
        const Json sidecar = Json::parse(readText(space / "env.json"));
        CHECK((sidecar["size"].index() == 2 && sidecar["mapping"].text() == "unity"));
    }
    CHECK(Json::parse(readText(space / "report.json"))["inputs"][1]["path"].text() == space.sky);
    CHECK_THAT(readText(space / "env.d"), Contains("env.dds:") && Contains("sky.exr") && Contains("a.toml"));
}

TEST_CASE("shards and a merge give the bytes of one run, and a merge refuses what is missing or foreign") {
    const Workspace space;
    const Words sharded = space.lightmap(space.room, "sharded");
    succeeded(runTool(space.lightmap(space.room, "single")));
    for (const char* shard : {"1/4", "2/4", "4/4"}) succeeded(runTool(sharded + Words{"--shard", shard}));
    requireRefusal(runTool(sharded + Words{"--merge"}), 1, "3-of-4.bin: is missing");
    succeeded(runTool(sharded + Words{"--shard", "3/4", "--bounces", "1"}));
    requireRefusal(runTool(sharded + Words{"--merge"}), 1, "3-of-4.bin: comes from other inputs");
    succeeded(runTool(sharded + Words{"--shard", "3/4"}));
    CHECK_THAT(succeeded(runTool(sharded + Words{"--shard", "1/4"})), Contains("already done"));
    succeeded(runTool(sharded + Words{"--merge"}));
    std::filesystem::remove_all(space / "sharded/shards");
    CHECK((contentsOf(space / "sharded") == contentsOf(space / "single")));
}

TEST_CASE("a scene bakes alike in millimetres, in kilometres and 10 km out") {
    const Workspace space;
    std::vector<Image> maps;
    for (const auto& placing : {std::pair(1.0f, 0.0f), {1024.0f, 0.0f}, {1 / 1024.0f, 0.0f}, {1.0f, 1e4f}}) {
        Scene scene = smallRoom();
        for (Surface& surface : scene.surfaces) {
            for (Vec3& position : surface.positions) position = position * placing.first + Vec3{placing.second, 0, 0};
        }
        scene.lights[0].position = scene.lights[0].position * placing.first + Vec3{placing.second, 0, 0};
        scene.lights[0].intensity *= square(placing.first);
        succeeded(runTool({"bake-receivers", space.write("a.glb", scene), "-o", space / "out", "--size", "32",
                           "--quality", "draft"}));
        maps.push_back(decodeExr(readFile(space / "out/lightmap.exr")));
        CHECK(relativeError(maps.back().pixels, maps[0].pixels) < (placing.second == 0 ? 0.002 : 0.05));
    }
}

TEST_CASE("a cone texture and a lightmap both survive, in either order") {
    const Workspace space;
    const auto cones = [&](const Path& from, const char* to) {
        succeeded(runTool({"bake-visibility-cones", from, "-o", space / to, "--texture", "32", "--samples", "4", "--uv",
                           "generate"}));
    };
    cones(space.room, "first.glb");
    succeeded(runTool(space.lightmap(space / "first.glb", "a") + Words{"--uv", "generate"}));
    succeeded(runTool(space.lightmap(space.room, "b")));
    cones(space / "b/scene.glb", "b/scene.glb");
    Journal journal;
    const Scene a = readScene(space / "a/scene.glb", Images::All, journal),
                b = readScene(space / "b/scene.glb", Images::All, journal);
    CHECK((a.surfaces[0].coneTexture.uvSet == 2 && a.surfaces[0].uvs == b.surfaces[0].uvs));
    CHECK((a.images.at(0).pixels == b.images.at(0).pixels));
    CHECK(askJudge("validate_gltf.js", {space / "a/scene.glb", space / "b/scene.glb"}).empty());
}

}  // namespace
}  // namespace bake::test
