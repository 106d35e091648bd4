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

TEST_CASE("a lone peak whose halves agree is a firefly among noisy texels, and a detail among quiet ones") {
    constexpr int kSize = 32, kMiddle = kSize / 2;
    const Scene scene = floorScene();
    Neighbours oneChart(scene, Tracer(scene), kSize, {});
    oneChart.likeness.fill(Grid<uint8_t>(kSize, kSize, 255));
    const auto peakAmong = [&](float deviation) {
        Image image(kSize, kSize, Vec3::all(1));
        Grid<float> variance(kSize, kSize, square(deviation));
        image.at(kMiddle, kMiddle) = Vec3::all(2), variance.at(kMiddle, kMiddle) = 0;
        Denoiser(oneChart).apply(image, variance.pixels);
        return image.at(kMiddle, kMiddle).x;
    };
    CHECK(peakAmong(0.15f) == Approx(1).margin(0.05));
    CHECK(peakAmong(0.01f) == Approx(2).margin(0.01));
}

}  // namespace
}  // namespace bake::test
