// Lightmapped metal with no local reflections, under skies that are far from even.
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
    const Image sun = sunnySky(kWidth, kToSun, kSunLux);
    const auto brightest = std::ranges::max_element(sun.pixels, {}, &Vec3::y);
    sky.pixels[size_t(brightest - sun.pixels.begin())] = Vec3::all(brightest->y);
    return sky;
}

Scene metalFloor(float roughness) {
    Scene scene;
    addSurface(scene, floorAt(0, 2), {.metallic = 1, .roughness = roughness});
    return scene;
}

struct SunnyBake {
    Workspace space;

    explicit SunnyBake(const Scene& scene, const Words& cubemapFlags = {}) {
        const Path sky = writeFile(space / "sky.exr", encodeExr(skyWithSun()));
        const Path level = space.write("a.glb", scene);
        const Path out = space / "out";
        succeeded(runTool({"bake-receivers", level, "-o", out, "--size", "32", "--env", sky}));
        succeeded(runTool(Words{"prefilter-cubemap", sky, "-o", out / "env.ktx2", "--size", "64"} + cubemapFlags));
        succeeded(runTool({"bake-fgd-lut", "-o", out / "fgd.ktx2", "--size", "32"}));
    }

    /// The light that reaches `eye` from the origin.
    float seenFrom(const char* eye) const {
        succeeded(runTool({"bake-preview", space / "out", "-o", space / "a.exr", "--size", "1x1", "--fov", "1", "--eye",
                           eye, "--target", "0,0,0"}));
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

TEST_CASE("metal that faces the black half of a sky reflects the sunlit ground") {
    constexpr float kAlbedo = 0.5f;
    Scene scene;
    addSurface(scene, ceilingAt(0, 0.5f), {.metallic = 1, .roughness = 0.3f});
    addSurface(scene, floorAt(-2, 60), matte(Vec3::all(kAlbedo)));
    const float exact = kAlbedo * (kSky + kSunLux * kToSun.y / kPi);
    CHECK(SunnyBake(scene).seenFrom("0,-1,1") == Approx(exact).epsilon(0.06));
}

}  // namespace
}  // namespace bake::test
