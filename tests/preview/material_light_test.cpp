// Directional lightmaps and mixed lights, from the command line to the pixel.
#include "bake/ibl/fgd.h"
#include "bake/image/texel_codec.h"
#include "bake/preview/renderer.h"
#include "commands/workspace.h"

namespace bake::test {
namespace {

struct BakedLevel {
    StageSet set;
    std::string warnings;

    BakedLevel(const Scene& scene, const Words& flags) {
        const Workspace space;
        const Outcome outcome = runTool(Words{"bake-receivers", space.write("level.glb", scene), "-o", space / "out",
                                              "--size", "96", "--quality", "draft", "--quiet"} +
                                        flags);
        succeeded(outcome);
        warnings = outcome.err;
        Journal journal;
        set = readStageSet(space / "out", journal);
        set.baked.fgd = encodeTexels({{32, 32}, 3, {asFloats(bakeFgdTable(32).pixels)}}, PixelFormat::Rgba16f);
    }
};

Vec3 seen(Renderer& renderer, Vec3 eye, Vec3 target, const std::string& view, const std::vector<Vec3>& lights = {}) {
    Shot shot{.width = 1, .height = 1, .lights = lights, .view = view, .supersampling = 1};
    shot.aim(eye, target, 0.001f);
    return renderer.render(shot, 1).at(0, 0);
}

float onFloor(Renderer& renderer, float x, float z, const std::vector<Vec3>& lights = {}) {
    return seen(renderer, {x, 0.05f, z + 0.01f}, {x, 0, z}, "diffuse", lights).y;
}

/// A white floor whose normal map leans every normal 30 degrees toward +X.
Scene tiltedFloor() {
    Scene scene;
    scene.images.emplace_back(1, 1, Rgba8{191, 128, 238, 255});
    Material material = matte({1, 1, 1});
    material.normalTexture.image = 0;
    Surface floor = floorAt(0, 4);
    floor.tangents.assign(floor.positions.size(), {1, 0, 0, 1});
    addSurface(scene, floor, material);
    return scene;
}

Light sunFrom(const std::string& name, Vec3 toSun) {
    return {.name = name, .type = LightType::Directional, .direction = -normalize(toSun), .intensity = Vec3::all(kPi)};
}

TEST_CASE("a normal map shows under each light that is on, static or switched, in every pass") {
    const Vec3 normal{0.5f, std::sqrt(0.75f), 0};
    const std::array<Vec3, 5> toSuns{{{0, 1, 0.5f}, {1, 1, 0}, {-1, 1, 0}, {0.3f, 1, -1}, {2, 1, 1}}};
    Scene scene = tiltedFloor();
    for (size_t i = 0; i < toSuns.size(); ++i) addLight(scene, sunFrom(concat("sun", i), toSuns[i]));
    const BakedLevel level(scene, {"--directional", "--dynamic", "sun*"});
    for (const ReceiverPass pass : {ReceiverPass::Points, ReceiverPass::Points8Bit}) {
        Renderer renderer(level.set, pass);
        // Without half floats, only a texel's first three lights have a direction.
        for (size_t i = 0; i < (pass == ReceiverPass::Points ? toSuns.size() : 3); ++i) {
            std::vector<Vec3> lights(toSuns.size());
            lights[i] = {0.2f, 1, 3};
            CHECK(onFloor(renderer, 0, 0, lights) == Approx(dot(normal, normalize(toSuns[i]))).margin(0.025));
        }
    }
    scene.lights.resize(2);
    const BakedLevel fixed(scene, {"--directional"});
    Renderer renderer(fixed.set);
    CHECK(onFloor(renderer, 0, 0) == Approx(dot(normal, normalize(toSuns[0]) + normalize(toSuns[1]))).epsilon(0.03));
}

TEST_CASE("with no normal map, a directional bake has the diffuse light of a plain one") {
    const auto picture = [](const Words& flags) {
        const BakedLevel level(smallRoom(), flags + Words{"--dynamic", "lamp"});
        Shot shot{.width = 48, .height = 48, .view = "diffuse"};
        shot.frame(level.set);
        return Renderer(level.set).render(shot, 1);
    };
    CHECK(relativeL1(picture({"--directional"}), picture({})) < 0.002);
}

TEST_CASE("a rough metal has the highlight of a baked sun, as of one that is drawn") {
    Scene scene;
    addSurface(scene, floorAt(0, 4), {.metallic = 1, .roughness = 0.5f});
    addLight(scene, sunFrom("sun", {1, 1, 0}));
    const BakedLevel baked(scene, {"--directional"});
    const BakedLevel mixed(scene, {"--mixed", "sun"});
    const BakedLevel drawn(scene, {"--realtime", "sun"});
    for (const Vec3 eye : {Vec3{-1, 1, 0}, Vec3{-1, 2, 0.5f}}) {
        const auto highlightOf = [&](const BakedLevel& level) {
            Renderer renderer(level.set);
            return seen(renderer, eye, {}, "shaded").y;
        };
        const float right = highlightOf(drawn);
        CHECK(highlightOf(baked) == Approx(right).epsilon(0.08));
        CHECK(highlightOf(mixed) == Approx(right).epsilon(0.01));
    }
}

TEST_CASE("a mixed light has the level's shadow from its mask and a moving thing's from a map, and neither twice") {
    Scene scene;
    addSurface(scene, floorAt(0, 8), matte({1, 1, 1}));
    Material gauze = matte({});
    gauze.baseColor.w = 0.5f;
    gauze.alphaMode = AlphaMode::Blend;
    addSurface(scene, quad({-3, 2, -1}, {0, 0, 2}, {2, 0, 0}), gauze);
    addSurface(scene, box({1, 2, -1}, {3, 2.1f, 1}), matte({}));
    scene.nodes[addSurface(scene, box({-0.5f, 1, 2}, {0.5f, 1.2f, 3}), matte({})).node].marks.ignored = true;
    addLight(scene, sunFrom("sun", {0, 1, 0}));
    const BakedLevel level(scene, {"--mixed", "sun", "--dynamic", "sun", "--bounces", "0"});
    Renderer renderer(level.set);
    CHECK(onFloor(renderer, 0, 0) == Approx(1).epsilon(0.01));
    CHECK(onFloor(renderer, 0, 0, {{2, 2, 2}}) == Approx(2).epsilon(0.01));
    CHECK(onFloor(renderer, -2, 0) == Approx(0.5).margin(0.01));
    CHECK(onFloor(renderer, 2, 0) == 0);
    CHECK(onFloor(renderer, 0, 2.5f) == 0);
}

TEST_CASE("mixed lights share channels where they can, and a fifth in one place is baked, with no light lost") {
    constexpr int kLamps = 6;
    const bool apart = GENERATE(true, false);
    Scene scene;
    std::vector<Vec3> lamps;
    for (int i = 0; i < kLamps; ++i) {
        const float x = float(i) * (apart ? 3.1f : 0.1f);
        if (apart || i == 0)
            addSurface(scene, box({x - 1.5f, 0, -1.5f}, {x + 1.5f, 3, 1.5f}, Facing::Inward), matte({1, 1, 1}));
        lamps.push_back({x, 2, 0});
        addLight(scene,
                 {.name = concat("lamp", i), .position = lamps.back(), .intensity = Vec3::all(kPi * float(10 - i))});
    }
    const BakedLevel level(scene, {"--mixed", "lamp*", "--bounces", "0"});
    CHECK(level.set.masks.size() == (apart ? kLamps : kMaskChannels));
    CHECK((level.warnings.find("'lamp5' is baked whole") != std::string::npos) == !apart);
    Renderer renderer(level.set);
    for (const Vec3 lamp : lamps) {
        float expected = 0;
        for (size_t i = 0; i < lamps.size(); ++i) {
            const float distance = length(lamps[i] - Vec3{lamp.x, 0, 0});
            if (!apart || lamps[i] == lamp) expected += float(10 - i) * 2 / std::pow(distance, 3.0f);
        }
        CHECK(onFloor(renderer, lamp.x, 0) == Approx(expected).epsilon(0.02));
    }
}

}  // namespace
}  // namespace bake::test
