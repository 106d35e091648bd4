// What each flag of bake-preview does.
#include "bake/format/json.h"
#include "commands/workspace.h"

namespace bake::test {
namespace {

constexpr int kSide = 16;

struct Previews : Workspace {
    void bake(const Scene& scene, const Words& flags = {}) const {
        succeeded(runTool(Words{"bake-receivers", write("a.glb", scene), "-o", *this / "out", "--size", "32",
                                "--quality", "draft", "--samples", "4"} +
                          flags));
    }

    Image draw(const Words& flags) const {
        const Words command{"bake-preview", *this / "out", "-o", *this / "a.exr", "--size", concat(kSide, "x", kSide)};
        succeeded(runTool(command + flags));
        return decodeExr(readFile(*this / "a.exr"));
    }
};

Words fromAbove() { return {"--eye", "0,3,0.001", "--target", "0,0,0", "--fov", "30"}; }

Vec3 middleOf(const Image& picture) { return picture.at(kSide / 2, kSide / 2); }

/// A grey floor under a sun from straight above, which makes its lightmap 2.
Scene sunlitFloor() {
    Scene scene;
    addSurface(scene, floorAt(0, 4), grey());
    addLight(scene,
             {.name = "sun", .type = LightType::Directional, .direction = {0, -1, 0}, .intensity = Vec3::all(2 * kPi)});
    return scene;
}

TEST_CASE("--eye, --target and --fov, or --camera, choose what is seen") {
    const Previews space;
    Scene scene;
    addSurface(scene, quad({-3, -1, 0}, {2, 0, 0}, {0, 2, 0}), matte({}, {1, 0, 0}));
    addSurface(scene, quad({1, -1, 0}, {2, 0, 0}, {0, 2, 0}), matte({}, {0, 1, 0}));
    for (const auto& [name, x] : {std::pair("left", -2.0f), {"right", 2.0f}}) {
        scene.cameras.push_back({uint32_t(scene.nodes.size())});
        scene.nodes.push_back({name});
        scene.nodes.back().worldFromNode.columns[3] = {x, 0, 2, 1};
    }
    space.bake(scene);
    CHECK(relativeError(middleOf(space.draw({"--camera", "right"})), {0, 1, 0}) < 0.01);
    CHECK(relativeError(middleOf(space.draw({"--eye", "2,0,2", "--target", "-2,0,0"})), {1, 0, 0}) < 0.01);

    // At 90 degrees and 2 m the picture is 4 m across, so a square of 2 m fills a quarter of it.
    float covered = 0;
    for (const Vec3 pixel : space.draw({"--eye", "-2,0,2", "--target", "-2,0,0", "--fov", "90"}).pixels)
        covered += pixel.x / (kSide * kSide);
    CHECK(covered == Approx(0.25).margin(0.01));
}

TEST_CASE("--watch takes a project that exists, and none of a picture's flags") {
    const TempFolder folder;
    const Path project = writeFile(folder / "project.toml", "[[scene]]\n");
    requireRefusal(runTool({"bake-preview", "--watch", folder / "absent.toml"}), 1, "absent.toml: cannot be read");
    requireRefusal(runTool({"bake-preview", "--watch", project, "-o", folder / "a.png"}), 2, "takes no --output");
    requireRefusal(runTool({"bake-preview", folder.path(), "--watch", project}), 2, "takes no DIR");
    requireRefusal(runTool({"bake-preview", folder.path(), "-o", folder / "a.png", "--level", "a"}), 2, "need --watch");
    requireRefusal(runTool({"bake-preview", folder.path()}), 2, "-o is required");
    requireRefusal(runTool({"bake-preview", "-o", folder / "a.png"}), 2, "DIR is required");
}

TEST_CASE("with no probes, a thing that has no texels follows the switch of the sky") {
    const Previews space;
    Scene scene;
    addSurface(scene, floorAt(-1, 4), grey());
    const Material halfMetal{.baseColor = {0.5f, 0.5f, 0.5f, 1}, .metallic = 0.5f};
    scene.nodes[addSurface(scene, floorAt(0, 4), halfMetal).node].marks.occluderOnly = true;
    space.bake(scene, {"--env", space.sky, "--dynamic", "environment"});
    const Vec3 whole = middleOf(space.draw(fromAbove()));
    const Vec3 switched = middleOf(space.draw(fromAbove() + Words{"--light", "environment=0.5,0,1"}));
    CHECK(relativeError(switched, whole * Vec3{0.5f, 0, 1}) < 0.01);
}

TEST_CASE("--view shows one term, and each --pass draws the same light") {
    const Previews space;
    space.bake(sunlitFloor(), {"--dynamic", "sun"});
    const auto shown = [&](const Words& flags) { return middleOf(space.draw(fromAbove() + flags)).x; };
    CHECK(shown({"--view", "diffuse"}) == Approx(1).epsilon(0.02));
    CHECK(shown({"--view", "lightmap", "--pass", "points"}) == Approx(2).epsilon(0.02));
    // The light is at twice its strength, which half floats hold and eight bits clip.
    const Words doubled{"--view", "lightmap", "--light", "sun=2,2,2", "--pass"};
    CHECK(shown(doubled + Words{"compute"}) == Approx(4).epsilon(0.02));
    CHECK(shown(doubled + Words{"points-8bit"}) == Approx(2).epsilon(0.02));
}

TEST_CASE("--without normalisation lets a mirror show the sky as it is, not scaled to the lightmap") {
    const Previews space;
    Scene scene = sunlitFloor();
    scene.materials[0] = {.metallic = 1, .roughness = 0.2f};
    space.bake(scene);
    const Path white = writeFile(space / "white.exr", encodeExr(Image(16, 8, {1, 1, 1})));
    succeeded(runTool({"prefilter-cubemap", white, "-o", space / "out/env.ktx2", "--size", "4"}));
    succeeded(runTool({"bake-fgd-lut", "-o", space / "out/fgd.ktx2", "--size", "8"}));
    CHECK(middleOf(space.draw(fromAbove())).x == Approx(2).epsilon(0.03));
    CHECK(middleOf(space.draw(fromAbove() + Words{"--without", "normalisation"})).x == Approx(1).epsilon(0.03));
}

TEST_CASE("--reference traces the light that the bake lacks, and --compare shows both and their difference") {
    const Previews space;
    Scene dim = sunlitFloor();
    dim.lights[0].intensity *= 0.5f;
    space.bake(dim);
    const std::string halfLit = readText(space / "out/lightmap.ktx2");
    space.bake(sunlitFloor());
    writeFile(space / "out/lightmap.ktx2", halfLit);

    const Words view = fromAbove() + Words{"--view", "lightmap", "--samples", "16"};
    CHECK(middleOf(space.draw(view + Words{"--reference"})).x == Approx(2).epsilon(0.02));
    const Image panels = space.draw(view + Words{"--compare", "--report", space / "report.json"});
    REQUIRE(panels.width == 3 * kSide);
    CHECK(middleOf(panels).x == Approx(1).epsilon(0.02));
    CHECK(panels.at(kSide + kSide / 2, kSide / 2).x == Approx(2).epsilon(0.02));
    CHECK(panels.at(2 * kSide + kSide / 2, kSide / 2).x == Approx(1).epsilon(0.05));
    const Json report = Json::parse(readText(space / "report.json"));
    CHECK(report["counts"]["relative_l1"].number() == Approx(0.5).margin(0.02));
}

TEST_CASE("a larger --shadow-size gives a real-time shadow a sharper edge") {
    const Previews space;
    Scene scene = sunlitFloor();
    addSurface(scene, quad({0, 3.5f, -2}, {0, 0, 4}, {2, 0, 0}), matte({}));
    space.bake(scene, {"--realtime", "sun"});
    const auto pixelsInPenumbra = [&](const char* size) {
        const Image picture =
            space.draw({"--eye", "0,1,0.001", "--target", "0,0,0", "--fov", "20", "--shadow-size", size});
        const float lit = std::ranges::max(picture.pixels, {}, &Vec3::x).x;
        return std::ranges::count_if(picture.pixels, [&](Vec3 p) { return p.x > 0.1f * lit && p.x < 0.9f * lit; });
    };
    CHECK(pixelsInPenumbra("64") >= 3 * kSide);
    CHECK(pixelsInPenumbra("1024") <= kSide);
}

TEST_CASE("--exposure multiplies the light on its way to the screen") {
    const Previews space;
    space.bake(sunlitFloor());
    succeeded(runTool(Words{"bake-preview", space / "out", "-o", space / "a.png", "--size", "16x16", "--view",
                            "lightmap", "--exposure", "0.1"} +
                      fromAbove()));
    Journal journal;
    CHECK(middleOf(readImage(space / "a.png", journal)).x == Approx(0.2).epsilon(0.03));
}

}  // namespace
}  // namespace bake::test
