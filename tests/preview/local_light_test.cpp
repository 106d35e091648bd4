// Local reflections and light across moving things, as the shaders draw them.
#include "bake/ibl/fgd.h"
#include "bake/preview/headless_gl.h"
#include "bake/preview/reference_tracer.h"
#include "bake/preview/renderer.h"
#include "lightmap/baked.h"
#include "reflections/levels.h"

namespace bake::test {
namespace {

const Material kMirror{.metallic = 1, .roughness = 0};

Material glowing(const std::string& name, Vec3 emission) {
    Material material = matte({}, emission);
    material.name = name;
    return material;
}

/// The lightmap is on the surfaces that the scene has now. Those that are added later are things that move.
StageSet staged(const Scene& scene, const ReflectionOptions& options = {}) {
    const ReflectingBake bake = bakeWithReflections(scene, options);
    StageSet set{bake.folder, scene};
    set.baked.fgd = encodeTexels({{64, 64}, 3, {asFloats(bakeFgdTable(64).pixels)}}, PixelFormat::Rgba16f);
    for (size_t index = 0; index < scene.surfaces.size(); ++index) {
        Surface& surface = set.scene.surfaces[index];
        surface.uvs.push_back(surface.uvs[0]);
        for (size_t corner = 0; corner < bake.layout.uvs[index].size(); ++corner)
            surface.uvs[1][surface.triangles[corner / 3][corner % 3]] = bake.layout.uvs[index][corner];
    }
    for (Material& material : set.scene.materials) material.layer = material.name;
    return set;
}

Shot shotFrom(Vec3 eye, Vec3 target, int size, float fov) {
    Shot shot{.width = size, .height = size, .supersampling = 1};
    shot.aim(eye, target, fov);
    return shot;
}

/// What lies at the target.
Vec3 seen(Renderer& renderer, Vec3 eye, Vec3 target, const std::vector<Vec3>& lights = {},
          const std::vector<std::string>& without = {}) {
    Shot shot = shotFrom(eye, target, 1, 0.001f);
    shot.lights = lights;
    shot.without = without;
    return renderer.render(shot, 1).at(0, 0);
}

TEST_CASE("a glow that is switched off is gone from a mirror ball, and a red one is red in it") {
    // More lights than one draw sums. They are strips of the wall at z = 4, which is all of one brightness.
    constexpr int kStrips = 20;
    Scene scene = roomsInARow(std::vector(1, glowing("", {0, 0, 0.5f})), 0);
    for (int strip = 0; strip < kStrips; ++strip) {
        addSurface(scene, quad({0.2f * float(strip), 0, 3.99f}, {0, 3, 0}, {0.2f, 0, 0}),
                   glowing(concat("strip", strip), {2, 2, 2}));
    }
    for (const auto& [format, pass] :
         {std::pair(PixelFormat::Rgb9e5, ReceiverPass::Auto), {PixelFormat::Rgbm8, ReceiverPass::Points8Bit}}) {
        StageSet set = staged(scene, {{.format = format}, {{"strip*"}}});
        addSurface(set.scene, sphere({2, 1.5f, 1}, 0.5f, 32), kMirror);
        Renderer renderer(set, pass);
        for (const float x : {1.0f, 2.0f, 3.0f}) {
            const Vec3 eye{x, 1.5f, 3.5f};
            const auto inBall = [&](Vec3 color) {
                return seen(renderer, eye, {2, 1.5f, 1}, std::vector(kStrips, color));
            };
            // A black wall still has its gloss, of a few hundredths.
            CHECK(relativeError(inBall({1, 1, 1}), {2, 2, 2}) < 0.03);
            CHECK(maxComponent(inBall({0, 0, 0})) < 0.03);
            CHECK(relativeError(inBall({3, 0, 0}), {6, 0, 0}) < 0.03);
        }
    }
}

TEST_CASE("box projection puts a floor's reflection where the path tracer does") {
    for (const float roughness : {0.0f, 0.3f}) {
        Scene scene =
            roomsInARow(std::vector(1, glowing("", Vec3::all(0.2f))), 0, {.metallic = 1, .roughness = roughness});
        addSurface(scene, quad({1, 0.3f, 0.01f}, {1.2f, 0, 0}, {0, 1, 0}), glowing("", {2, 1, 0.5f}));
        const StageSet set = staged(scene);
        Shot shot = shotFrom({3, 1.6f, 3}, {2, 0, 1}, 32, 0.8f);
        shot.supersampling = 2;
        Journal journal;
        const Image reference = ReferenceTracer(set, shot).render(128, journal);
        Renderer renderer(set);
        CHECK(relativeL1(shrunk(renderer.render(shot, 1), 2), reference) < (roughness == 0 ? 0.07 : 0.16));
        shot.without = {"box-projection"};
        CHECK(relativeL1(shrunk(renderer.render(shot, 1), 2), reference) > 0.2);
    }
}

TEST_CASE("one floor under three rooms, and a long thing that moves on it, go from probe to probe with no jump") {
    const std::array<Vec3, 3> colors{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
    for (const float wall : {0.0f, 0.5f}) {
        const std::array walls{glowing("", colors[0]), glowing("", colors[1]), glowing("", colors[2])};
        const StageSet still = staged(roomsInARow(walls, wall, kMirror));
        StageSet moving = still;
        addSurface(moving.scene, quad({0, 0.1f, 1.5f}, {0, 0, 1}, {12 + 2 * wall, 0, 0}), kMirror);
        for (const StageSet* set : {&still, &std::as_const(moving)}) {
            Renderer renderer(*set);
            // Without box projection each probe shows its own ceiling, so the colour tells their shares.
            const auto at = [&](float x) {
                return seen(renderer, {x, 1, 1.5f}, {x, 0, 2}, {}, {"box-projection", "normalisation"});
            };
            for (size_t room = 0; room < 3; ++room)
                CHECK(relativeError(at(2 + (4 + wall) * float(room)), colors[room]) < 0.05);
            // Each step is 2 cm.
            Vec3 last = at(3.5f);
            float steepest = 0;
            float darkest = 1;
            for (int step = 1; step < 75; ++step) {
                const Vec3 now = at(3.5f + 0.02f * float(step));
                steepest = std::max(steepest, maxComponent(abs(now - last)));
                darkest = std::min(darkest, now.x + now.y + now.z);
                last = now;
            }
            CHECK(steepest < 0.12);
            CHECK(darkest > 0.95);
        }
    }
}

TEST_CASE("each side of a wall with no thickness reflects its own room") {
    Scene scene = roomsInARow(std::array{glowing("", {1, 0, 0}), glowing("", {0, 1, 0})}, 0);
    addSurface(scene, quad({3.999f, 1, 0.2f}, {0, 0, 1}, {0, 1, 0}), kMirror);
    addSurface(scene, quad({4.001f, 1, 0.2f}, {0, 1, 0}, {0, 0, 1}), kMirror);
    const StageSet set = staged(scene);
    Renderer renderer(set);
    CHECK(relativeError(seen(renderer, {3, 1.5f, 0.7f}, {4, 1.5f, 0.7f}), {1, 0, 0}) < 0.05);
    CHECK(relativeError(seen(renderer, {5, 1.5f, 0.7f}, {4, 1.5f, 0.7f}), {0, 1, 0}) < 0.05);
}

TEST_CASE("normalisation dims a reflection in the dark, and raises it by no more than its cap") {
    constexpr float kRoughness = 0.25f;
    StageSet set =
        staged(roomsInARow(std::vector(1, glowing("", {1, 1, 1})), 0, {.metallic = 1, .roughness = kRoughness}));
    const float unscaled = [&] {
        Renderer renderer(set);
        return seen(renderer, {2, 1, 1}, {2, 0, 2}, {}, {"normalisation"}).x;
    }();
    const auto gainUnder = [&](Vec3 light) {
        const Image even(64, 64, light);
        set.baked.lightmap = ScaledTexture{encodeTexels({{64, 64}, 3, {asFloats(even.pixels)}}, PixelFormat::Rgba16f)};
        set.baked.receivers.reset();
        Renderer renderer(set);
        return seen(renderer, {2, 1, 1}, {2, 0, 2}) / unscaled;
    };
    CHECK(relativeError(gainUnder({1, 1, 1}), {1, 1, 1}) < 0.01);
    // What the capped picture leaves of that light is a lamp's, of which the lobe meets a share of roughness squared.
    const Vec3 capped = Vec3::all(1 + square(kRoughness));
    for (const Vec3 bright : {Vec3{4, 8, 16}, Vec3{100, 200, 900}})
        CHECK(relativeError(gainUnder(bright), capped + (bright - capped) * square(kRoughness) / unscaled) < 0.01);
    CHECK(maxComponent(gainUnder(Vec3::all(0.01f))) < 0.021);
}

TEST_CASE("only the probes that a changed light reaches are summed again, and no more than asked") {
    Scene scene;
    for (const float x : {0.0f, 5.0f})
        addSurface(scene, box({x, 0, 0}, {x + 4, 3, 4}, Facing::Inward), glowing(concat("room", x), {1, 1, 1}));
    requireHeadlessGl();
    DynamicReflections reflections(bakeWithReflections(scene, {.patterns = {{"room*"}}}).reflections);
    CHECK(reflections.update(1) == 2);
    reflections.setLight(0, {1, 1, 1});
    CHECK(reflections.update() == 0);
    reflections.setLight(0, {1, 0, 0});
    CHECK(reflections.update() == 1);
    for (const size_t light : {0, 1}) reflections.setLight(light, {});
    for (const size_t summed : {1, 1, 0}) CHECK(reflections.update(1) == summed);
    CHECK(reflectionsAround(reflections.probes(), {{1, 1, 1}, {2, 2, 2}}).count == 1);
    CHECK(reflectionsAround(reflections.probes(), {{1, 1, 1}, {6, 2, 2}}).count == 2);
}

/// The scene's probes, and one white thing that moves, alone.
StageSet movingThrough(const Scene& scene, const Surface& thing, float spacing, const LayerPatterns& patterns = {}) {
    const Baked baked(scene,
                      {.size = 48, .patterns = patterns, .settings = {.cacheCells = 1500, .probeSpacing = spacing}});
    StageSet set;
    set.baked.keyedProbes = baked.maps.keyedProbes;
    addSurface(set.scene, thing, matte({1, 1, 1}));
    return set;
}

TEST_CASE("a lamp's light falls off along a long thing as its inverse square does, and switches") {
    const Vec3 lamp{1, 2, 0.3f};
    Scene scene;
    addSurface(scene, box({-1, -1, -2}, {7, 3, 2}, Facing::Inward), matte({}));
    addLight(scene, {.name = "lamp", .position = lamp, .intensity = {4, 2, 1}});
    const StageSet set = movingThrough(scene, quad({0, 0, -0.5f}, {0, 0, 1}, {5, 0, 0}), 1, {{"lamp"}});
    Renderer renderer(set);
    std::vector<Vec3> exact;
    std::vector<Vec3> varying;
    std::vector<Vec3> whole;
    for (int step = 0; step < 16; ++step) {
        const Vec3 point{0.2f + 0.3f * float(step), 0, 0.1f};
        exact.push_back(Vec3{2, 2, 3} * (lamp.y / (kPi * std::pow(length(lamp - point), 3.0f))));
        varying.push_back(seen(renderer, point + Vec3{0, 1, 1}, point, {{0.5f, 1, 3}}));
        whole.push_back(seen(renderer, point + Vec3{0, 1, 1}, point, {{0.5f, 1, 3}}, {"light-volumes"}));
    }
    CHECK(relativeError(varying, exact) < 0.04);
    CHECK(relativeError(whole, exact) > 0.4);
}

TEST_CASE("a light volume gives every normal what the probes' harmonics do") {
    const Vec3 tint{1, 0.5f, 0.2f};
    ProbeGrid grid{{}, 1, {1, 1, 1}, {}, {{}}};
    addToSh(grid.sh[0], normalize({1, 2, 3}), tint * 5e5f);
    addToSh(grid.sh[0], normalize({-3, 1, -1}), tint * 2e5f);
    StageSet set;
    set.baked.probes = grid;
    addSurface(set.scene, sphere({}, 1, 48), matte({1, 1, 1}));
    Renderer renderer(set);
    for (uint32_t index = 0; index < 24; ++index) {
        const Vec3 normal = uniformDirection(latticePoint(index, 24), -1);
        const Vec3 got = renderer.render(shotFrom(normal * 3, {}, 1, 0.001f), 1e-5f).at(0, 0);
        CHECK(length(got - max(evaluateSh(grid.sh[0], normal), Vec3{})) < 0.01 * 5e5 / kPi);
    }
}

TEST_CASE("the anchors of a solid thing lie inside it, and those of a bent one never in its hollow") {
    Surface thing = box({0, 0, 0}, {4, 1, 1});
    for (const bool bent : {false, true}) {
        if (bent) append(thing, box({0, 0, 1}, {1, 1, 4}));
        const std::span<const uint32_t> indices(thing.triangles[0].data(), 3 * thing.triangles.size());
        for (const auto& [node, place] : fitLightLattice(thing.positions, indices, 0.5f).anchors) {
            CHECK(std::min(place.x, place.z) <= 1.0001f);
            if (!bent) CHECK(maxComponent(abs(place - Vec3{2, 0.5f, 0.5f}) - Vec3{2, 0.5f, 0.5f}) < -0.01f);
        }
    }
}

TEST_CASE("a large thing gets no light through a wall, though it leans on it or its bounds reach past it") {
    // A lit room, with a dark one on two sides of it.
    Scene scene;
    addSurface(scene, box({0, 0, 0}, {4, 3, 4}, Facing::Inward), glowing("", {1, 1, 1}));
    addSurface(scene, box({-0.02f, -0.02f, -0.02f}, {4.02f, 3.02f, 4.02f}), matte({}));
    addSurface(scene, box({-0.01f, -0.01f, -0.01f}, {8, 3.01f, 8}, Facing::Inward), matte({}));
    Surface bent = quad({4.04f, 1, 1}, {0, 0, 4}, {0.6f, 0, 0});
    append(bent, quad({1, 1, 4.04f}, {0, 0, 0.6f}, {3.04f, 0, 0}));
    const StageSet set = movingThrough(scene, bent, 1);
    CHECK(sampleProbes(*set.baked.bestProbes(), {2, 1, 2})[0].x == Approx(1).margin(0.05));
    // Lit as a whole, it would take the light of its centre, which is in the other room.
    Shot shot = shotFrom({3, 9, 3.1f}, {3, 1, 3}, 64, 0.6f);
    const auto brightest = [&] {
        return luminance(std::ranges::max(Renderer(set).render(shot, 1).pixels, {}, luminance));
    };
    // The probes' own maps are coarse, and let a little through to a small thing that is two centimetres from the wall.
    float onSmallThing = 0;
    for (int step = 0; step <= 24; ++step) {
        const float along = 1 + float(step) / 8;
        for (const Vec3 place : {Vec3{4.04f, 1, along}, Vec3{along, 1, 4.04f}})
            onSmallThing =
                std::max(onSmallThing, evaluateSh(sampleProbes(*set.baked.bestProbes(), place), {0, 1, 0}).x);
    }
    CHECK(brightest() <= std::min(onSmallThing + 0.005f, 0.1f));
    shot.without = {"light-volumes"};
    CHECK(brightest() > 0.9);

    // A cupboard that touches the wall, wherever that lies between the probes.
    for (const float spacing : {0.7f, 1.0f, 1.3f}) {
        const StageSet leaning = movingThrough(scene, box({4.021f, 0, 0.5f}, {4.8f, 2, 3.5f}), spacing);
        const Image picture = Renderer(leaning).render(shotFrom({7, 4, 6}, {4.4f, 1, 2}, 64, 0.9f), 1);
        CHECK(luminance(std::ranges::max(picture.pixels, {}, luminance)) < 0.02);
    }
}

}  // namespace
}  // namespace bake::test
