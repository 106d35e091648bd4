#include "bake/lightmap/denoise.h"

#include "lightmap/baked.h"

namespace bake::test {
namespace {

TEST_CASE("the denoiser leaves a strong edge with no noise as it is") {
    Scene scene = floorScene();
    addSurface(scene, quad({0, 0.001f, -3}, {3, 0, 0}, {0, 0, 6}), matte({}));
    scene.nodes[1].marks.occluderOnly = true;
    CHECK(Baked(scene, {.sky = Image(8, 4, Vec3::all(1e4f))}).errorOn(0, [](Vec3 p, Vec3) {
        return Vec3::all(p.x < 0 ? 1e4f : 0);
    }) < 0.05);
}

/// A lamp in a small shade, on the axis of a round wall.
Scene roundRoom() {
    const auto around = [](float turns, float radius, float y) {
        return Vec3{radius * std::cos(2 * kPi * turns), y, radius * std::sin(2 * kPi * turns)};
    };
    Material plaster = grey();
    plaster.doubleSided = true;
    Scene scene;
    addSurface(scene, gridSurface(64, 1, [&](Vec2 uv) { return around(uv.x, 2, 2 * uv.y); }), plaster);
    addSurface(scene, floorAt(0, 4.2f), grey());
    addSurface(scene, gridSurface(16, 1, [&](Vec2 uv) { return around(uv.x, 0.1f * uv.y, 1.9f - 0.2f * uv.y); }),
               plaster);
    addLight(scene, {.position = {0, 1.8f, 0}, .intensity = Vec3::all(100)});
    return scene;
}

TEST_CASE("a lamp in a small shade lights the foot of a round wall evenly") {
    const Scene scene = roundRoom();
    float sum = 0, most = 0, count = 0;
    for (const auto& sample : Baked(scene, {.size = 128, .settings = {.cacheCells = 6000}}).samples(0, 40000)) {
        if (sample.position.y < 0.03f) sum += sample.light.x, most = std::max(most, sample.light.x), ++count;
    }
    CHECK(most / (sum / count) < 1.2);
}

TEST_CASE("a change in the last digits of a shade's light draws no other samples of it") {
    Scene nudged = roundRoom();
    nudged.lights[0].position.x += 2e-6f;
    const BakeOptions raw{.settings = {.cacheCells = 6000, .denoise = false}};
    const Image a = Baked(roundRoom(), raw).maps.staticLight, b = Baked(nudged, raw).maps.staticLight;
    int changed = 0;
    for (size_t i = 0; i < a.pixels.size(); ++i)
        changed += std::abs(a.pixels[i].x - b.pixels[i].x) > 1e-3f * a.pixels[i].x;
    CHECK(changed < 40);  // a hundredth of the texels: a few lie on the edge of its shadow
}

Denoiser ofOneChart(int size) {
    const Scene scene = floorScene();
    Neighbours neighbours(scene, Obstacles(scene), size, {});
    neighbours.likeness.fill(Grid<uint8_t>(size, size, 255));
    return Denoiser(neighbours);
}

TEST_CASE("a patch of noise is filtered alike wherever it lies, so bands of rows leave no line") {
    constexpr int kSize = 320, kPatch = 60;
    const auto filteredAt = [](int top) {
        Image image(kSize, kSize, Vec3::all(1));
        Random random(1);
        const auto patch = [&] { return std::span(&image.at(0, top), size_t{kPatch} * kSize); };
        for (Vec3& texel : patch()) texel = Vec3::all(2 * random.uniform());
        ofOneChart(kSize).apply(image, std::vector(image.pixels.size(), 0.1f));
        return std::vector(patch().begin(), patch().end());
    };
    CHECK((filteredAt(100) == filteredAt(230)));
}

TEST_CASE("a lone peak whose halves agree is a firefly among noisy texels, and a detail among quiet ones") {
    constexpr int kSize = 32, kMiddle = kSize / 2;
    const auto peakAmong = [&](float deviation) {
        Image image(kSize, kSize, Vec3::all(1));
        Grid<float> variance(kSize, kSize, square(deviation));
        image.at(kMiddle, kMiddle) = Vec3::all(2), variance.at(kMiddle, kMiddle) = 0;
        ofOneChart(kSize).apply(image, variance.pixels);
        return image.at(kMiddle, kMiddle).x;
    };
    CHECK(peakAmong(0.15f) == Approx(1).margin(0.05));
    CHECK(peakAmong(0.01f) == Approx(2).margin(0.01));
}

}  // namespace
}  // namespace bake::test
