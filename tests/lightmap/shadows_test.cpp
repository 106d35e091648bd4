// The shortcuts that save shadow rays and gather rays must not lose light, or leave noise where it shows.
#include "lightmap/baked.h"

namespace bake::test {
namespace {

void addOccluder(Scene& scene, Surface surface) {
    addSurface(scene, std::move(surface), matte({}));
    scene.nodes.back().marks.occluderOnly = true;
}

float meanOn(const Baked& baked, uint32_t surface) {
    const std::vector<Baked::Sample> samples = baked.samples(surface, 20000);
    double sum = 0;
    for (const Baked::Sample& sample : samples) sum += sample.light.y;
    return float(sum / double(samples.size()));
}

TEST_CASE("lamps outside a sealed room change nothing inside, however many and bright") {
    Scene scene;
    addSurface(scene, box({-2, 0, -2}, {2, 2.5f, 2}, Facing::Inward), grey());
    addLight(scene, {.position = {0.3f, 1.8f, 0}, .intensity = {1, 1, 1}});
    const BakeOptions options{.size = 48, .settings = {.samples = 8, .mostRounds = 1, .cacheCells = 300}};
    const Image alone = Baked(scene, options).maps.staticLight;
    for (int i = 0; i < 20; ++i)
        addLight(scene, {.position = directionAt(0.5f, float(i) / 20) * 30, .intensity = Vec3::all(1e6f)});
    CHECK(relativeError(Baked(scene, options).maps.staticLight.pixels, alone.pixels) < 0.002);
}

TEST_CASE("the floor under a grating that is finer than its texels gets the open share of the light") {
    const float open = GENERATE(0.03f, 0.1f, 0.5f, 0.9f);
    // The second is a texel, with which fixed points would keep step.
    const float period = GENERATE(0.0531f, 4 / 63.0f);
    Scene scene = floorScene();
    Surface bars = quad({-9, 1, 0}, {1, 0, 0}, {0, 0, 1});
    for (int bar = -45; bar < 45; ++bar)
        append(bars, quad({float(bar) * period, 1, -2.5f}, {(1 - open) * period, 0, 0}, {0.2f, 0, 5}));
    addOccluder(scene, bars);
    addSun(scene, {0, -1, 0}, kPi);
    CHECK(meanOn(Baked(scene, {.settings = {.samples = 2, .bounces = 0}}), 0) == Approx(open).epsilon(0.04));
}

TEST_CASE("any number of samples is unbiased under a banded sky") {
    // Over level ground the square of the sine is uniform, so the bands cancel.
    const Image sky = skyOf(256, [](Vec3 d) { return Vec3::all(1 + 0.8f * std::cos(2 * kPi * (1 - square(d.y)))); });
    for (const int samples : {1, 3, 5, 6}) {
        const Baked baked(floorScene(), {.size = 32, .sky = sky, .settings = {.samples = samples, .bounces = 0}});
        CHECK(meanOn(baked, 0) == Approx(1).epsilon(0.015));
    }
}

TEST_CASE("a soft shadow comes nearer to its closed form as the quality rises") {
    constexpr float kHeight = 8, kAngle = 0.08f, kSlot = 0.04f;
    Scene scene;
    addSurface(scene, floorAt(0, 1), grey());
    for (const float x : {-4 - kSlot / 2, kSlot / 2}) addOccluder(scene, quad({x, kHeight, -4}, {4, 0, 0}, {0, 0, 8}));
    addSun(scene, {0, -1, 0}, kPi);
    scene.lights[0].radius = kAngle;
    const auto errorAt = [&](Quality quality) {
        BakeOptions options{.size = 16, .settings = LightmapSettings::of(quality, 512)};
        options.settings.bounces = 0;
        options.settings.denoise = false;
        return Baked(scene, options).errorOn(0, [](Vec3 p, Vec3) {
            const float disc = kHeight * std::tan(kAngle);
            return Vec3::all(kSlot * 2 * std::sqrt(square(disc) - square(p.x)) / (kPi * square(disc)));
        });
    };
    const double draft = errorAt(Quality::Draft), usual = errorAt(Quality::Default), best = errorAt(Quality::Final);
    CHECK(usual < 0.6 * draft);
    CHECK(best < 0.6 * usual);
}

TEST_CASE("a dim, noisy light gets its further rays beside a sun too") {
    Scene scene;
    addSurface(scene, floorAt(0, 2), matte({}));
    // The sky shows only through a hole, which few rays find. The sun has its own way in, under the roof.
    for (const float x : {-100.05f, 0.05f}) addOccluder(scene, quad({x, 1, -100}, {100, 0, 0}, {0, 0, 200}));
    BakeOptions options{.size = 32,
                        .sky = Image(8, 4, Vec3::all(1)),
                        .patterns = {{"environment"}},
                        .settings = {.samples = 8, .mostRounds = 8, .cacheCells = 200, .denoise = false}};
    const auto roughness = [&] {
        const Image layer = Baked(scene, options).layers[0];
        double steps = 0;
        for (size_t i = 1; i < layer.pixels.size(); ++i) steps += square(layer.pixels[i].y - layer.pixels[i - 1].y);
        return std::sqrt(steps);
    };
    addSun(scene, {1, -0.005f, 0}, 1e7f);
    const double besideSun = roughness();
    options.settings.mostRounds = 1;
    CHECK(besideSun < 0.6 * roughness());
}

}  // namespace
}  // namespace bake::test
