// Metal and cloth under light that is far from even.
#include "commands/workspace.h"

namespace bake::test {
namespace {

constexpr float kSky = 1;
constexpr float kSunLux = 40;
constexpr Vec3 kToSun{0.6f, 0.8f, 0};

/// Even above the horizon and black below it, with a sun of one pixel.
Image skyWithSun() {
    constexpr int kWidth = 128;
    Image sky = skyOf(kWidth, [](Vec3 direction) { return Vec3::all(direction.y > 0 ? kSky : 0); });
    addSunPixel(sky, kToSun, kSunLux);
    return sky;
}

struct SunnyBake {
    Workspace space;

    explicit SunnyBake(const Scene& scene, const Words& cubemapFlags = {}, const Words& bakeFlags = {}) {
        const Path sky = writeFile(space / "sky.exr", encodeExr(skyWithSun()));
        const Path level = space.write("a.glb", scene);
        const Path out = space / "out";
        succeeded(runTool(Words{"bake-receivers", level, "-o", out, "--size", "32", "--env", sky} + bakeFlags));
        succeeded(runTool(Words{"prefilter-cubemap", sky, "-o", out / "env.ktx2", "--size", "64"} + cubemapFlags));
        succeeded(runTool({"bake-fgd-lut", "-o", out / "fgd.ktx2", "--size", "32"}));
    }

    /// The light that reaches `eye` from the origin.
    float seenFrom(const char* eye, const Words& flags = {}) const {
        succeeded(runTool(Words{"bake-preview", space / "out", "-o", space / "a.exr", "--size", "1x1", "--fov", "1",
                                "--eye", eye, "--target", "0,0,0"} +
                          flags));
        return decodeExr(readFile(space / "a.exr")).at(0, 0).y;
    }
};

TEST_CASE("a mirror in the sun shows the sky as bright as it is, however the cubemap holds that sun") {
    // The open sky's light comes from a mip of four texels a face, which blunts the sun's cosine by some 7%.
    for (const Words& flags : {Words{}, Words{"--extract-sun"}, Words{"--mapping", "filament"}}) {
        CAPTURE(flags);
        CHECK(SunnyBake(metalFloor(0), flags).seenFrom("1,1,1") == Approx(kSky).epsilon(0.08));
    }
}

TEST_CASE("the roughest white metal sends back the light of the sky and the sun") {
    const float exact = kSky + kSunLux * kToSun.y / kPi;
    for (const Words& flags : {Words{}, Words{"--extract-sun"}}) {
        CAPTURE(flags);
        CHECK(SunnyBake(metalFloor(1), flags).seenFrom("0,1,0.01") == Approx(exact).epsilon(0.06));
    }
}

TEST_CASE("rough metal keeps the sky's light when a shadow takes the sun") {
    Scene scene = metalFloor(1);
    addSurface(scene, box(kToSun * 20 - Vec3::all(1.5f), kToSun * 20 + Vec3::all(1.5f)), matte({}));
    for (const Words& flags : {Words{}, Words{"--extract-sun"}}) {
        CAPTURE(flags);
        CHECK(SunnyBake(scene, flags).seenFrom("0,1,0.01") == Approx(kSky).epsilon(0.06));
    }
}

TEST_CASE("the roughest white metal sends back the light of four lamps, which no local reflection holds") {
    constexpr float kHeight = 2, kAside = 2, kCandela = 10;
    Scene scene = metalFloor(1);
    scene.nodes[0].name = "floor";
    addSurface(scene, box({-3, -0.1f, -3}, {3, 3, 3}, Facing::Inward), matte({}));
    for (const float x : {-kAside, kAside}) {
        for (const float z : {-kAside, kAside})
            addLight(scene, {.position = {x, kHeight, z}, .intensity = Vec3::all(kCandela)});
    }
    const float distance = length(Vec3{kAside, kHeight, kAside});
    const float exact = 4 * kCandela * kHeight / (distance * distance * distance) / kPi;
    for (const Words& flags :
         {Words{}, Words{"--directional"}, Words{"--probes", "1", "--mark", "floor:bake=ignore"}}) {
        CAPTURE(flags);
        const SunnyBake bake(scene, {}, flags + Words{"--reflections", "auto"});
        CHECK(bake.seenFrom("0,1,0.01") == Approx(exact).epsilon(0.1));
    }
}

constexpr float kGroundAlbedo = 0.5f;

/// A small sheet at the origin, two metres over wide ground. With `moves`, the probes light it.
SunnyBake overGround(const Surface& sheet, const Material& material, bool moves, const Words& cubemapFlags = {}) {
    Scene scene;
    addSurface(scene, sheet, material);
    addSurface(scene, floorAt(-2, 60), matte(Vec3::all(kGroundAlbedo)));
    scene.nodes[0].name = "sheet";
    return SunnyBake(scene, cubemapFlags, moves ? Words{"--probes", "2", "--mark", "sheet:bake=ignore"} : Words{});
}

TEST_CASE("metal that faces the black half of a sky reflects the sunlit ground, by the lightmap or by the probes") {
    const float exact = kGroundAlbedo * (kSky + kSunLux * kToSun.y / kPi);
    for (const bool moves : {false, true}) {
        CAPTURE(moves);
        const SunnyBake bake = overGround(ceilingAt(0, 0.5f), {.metallic = 1, .roughness = 0.3f}, moves);
        CHECK(bake.seenFrom("0,-1,0.01") == Approx(exact).epsilon(0.06));
    }
}

TEST_CASE("a mirror that the probes light shows the sky undimmed by a sun that is its key light") {
    const SunnyBake bake = overGround(floorAt(0, 0.5f), {.metallic = 1, .roughness = 0}, true, {"--extract-sun"});
    CHECK(bake.seenFrom("0,1,0.01") == Approx(kSky).epsilon(0.08));
}

TEST_CASE("cloth that the probes light has the sheen of its key light") {
    const Material cloth{.baseColor = {0, 0, 0, 1}, .metallic = 0, .sheenColor = {1, 1, 1}, .sheenRoughness = 0.6f};
    const SunnyBake bake = overGround(floorAt(0, 0.5f), cloth, true, {"--extract-sun"});
    succeeded(runTool({"prefilter-cubemap", bake.space / "sky.exr", "-o", bake.space / "out/sheen.ktx2", "--size", "16",
                       "--lobe", "charlie", "--extract-sun"}));
    const float traced = bake.seenFrom("3,1,0", {"--reference", "--samples", "4096"});
    CHECK(bake.seenFrom("3,1,0") == Approx(traced).epsilon(0.1));
}

}  // namespace
}  // namespace bake::test
