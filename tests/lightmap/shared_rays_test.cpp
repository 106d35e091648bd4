#include "bake/lightmap/layer_finisher.h"
#include "lightmap/baked.h"

namespace bake::test {
namespace {

constexpr LightmapSettings kSharing{.samples = 64, .cacheCells = 1500, .shareRays = true};

/// The share of an even sky that a level square of half side 1 hides from a point `height` below it.
float hiddenBySquare(Vec3 point, float height) {
    const auto underCorner = [&](float x, float z) {
        const float a = std::hypot(x, height);
        const float b = std::hypot(z, height);
        return (x / a * std::atan(z / a) + z / b * std::atan(x / b)) / (2 * kPi);
    };
    return underCorner(1 - point.x, 1 - point.z) + underCorner(1 + point.x, 1 - point.z) +
           underCorner(1 - point.x, 1 + point.z) + underCorner(1 + point.x, 1 + point.z);
}

Scene roofedFloor(float height) {
    Scene scene = floorScene();
    addSurface(scene, ceilingAt(height, 2), matte({}));
    return scene;
}

TEST_CASE("texels that share their rays get the sky that a roof leaves them, whether its shadow is soft or sharp") {
    for (const float height : {1.0f, 0.08f}) {
        const Baked baked(roofedFloor(height), {.size = 96, .sky = Image(8, 4, Vec3::all(1)), .settings = kSharing});
        const auto exact = [&](Vec3 point, Vec3) { return Vec3::all(1 - hiddenBySquare(point, height)); };
        CAPTURE(height);
        CHECK(baked.errorOn(0, exact, 5000) < 0.009);
    }
}

TEST_CASE("texels that share their rays lose none of the light that only a few rays find") {
    // A lid with a hole of 0.2 x 0.2, two metres over the floor of a black box.
    constexpr float kHeight = 2, kHalfHole = 0.1f;
    Scene scene = floorScene();
    Surface walls = box({-2, -0.1f, -2}, {2, kHeight + 0.1f, 2}, Facing::Inward);
    std::erase_if(walls.triangles, [&](const Triangle& triangle) { return walls.normals[triangle[0]].y != 0; });
    addSurface(scene, walls, matte({}));
    for (const Vec3 out : {Vec3{1, 0, 0}, Vec3{-1, 0, 0}, Vec3{0, 0, 1}, Vec3{0, 0, -1}}) {
        const Vec3 along = cross(out, {0, 1, 0});
        addSurface(scene, quad(Vec3{0, kHeight, 0} + out * kHalfHole - along * 3, out * 3, along * 6), matte({}));
    }
    LightmapSettings settings = kSharing;
    settings.mostRounds = 1;
    settings.bounces = 0;
    Journal journal;
    const AtlasLayout layout = layOutAtlas(scene, {.size = 768}, journal);
    const Environment sky{Image(8, 4, Vec3::all(1))};
    const TracedLight traced = traceLight({scene, layout, assignLayers(scene, {}, true), &sky, settings}, {}, journal);

    const Pages light = totalLuminance(layout.grid(), traced.tiles, 1);
    double got = 0;
    double wanted = 0;
    for (size_t tile = 0; tile < traced.tiles.size(); ++tile) {
        for (const TracedTexel& texel : traced.tiles[tile].texels) {
            if (texel.point.surface != 0) continue;
            got += light.at(tile * kTileTexels + texel.cell, 0);
            wanted += hiddenBySquare(positionAt(scene, texel.point) / kHalfHole, kHeight / kHalfHole);
        }
    }
    CHECK(got / wanted == Approx(1).margin(0.08));
}

TEST_CASE("shared rays are a quarter as many on open ground, and are not shared without the filter") {
    const Scene scene = floorScene();
    const Environment sky{Image(8, 4, Vec3::all(1))};
    const auto raysFor = [&](const LightmapSettings& settings) {
        Journal journal;
        const AtlasLayout layout = layOutAtlas(scene, {.size = 64}, journal);
        traceLight({scene, layout, assignLayers(scene, {}, true), &sky, settings}, {}, journal);
        return std::ranges::find(journal.counts(), "gather_rays", &Journal::Figures::value_type::first)->second;
    };
    LightmapSettings unfiltered = kSharing;
    unfiltered.denoise = false;
    CHECK(raysFor(kSharing) / raysFor(unfiltered) == Approx(0.25).margin(0.02));
}

TEST_CASE("texels share no rays across a wall, whichever way it cuts their squares") {
    for (const float shift : {0.0f, 0.02f, 0.04f, 0.06f}) {
        Scene scene = floorScene();
        const Vec3 centre{shift, 0, -shift};
        for (const Facing facing : {Facing::Inward, Facing::Outward})
            addSurface(scene, box(centre + Vec3{-1, -0.1f, -1}, centre + Vec3{1, 0.2f, 1}, facing), grey());
        const Baked baked(scene, {.size = 96, .sky = Image(8, 4, Vec3::all(1)), .settings = kSharing});
        const float texel = 4 / (96 * length(baked.layout.uvs[0][1] - baked.layout.uvs[0][0]));
        float brightest = 0;
        for (const Baked::Sample& sample : baked.samples(0, 20000)) {
            // A lookup weighs the texels whose centres are within one texel of it.
            if (maxComponent(abs(sample.position - centre)) < 1 - 1.05f * texel)
                brightest = std::max(brightest, sample.light.x);
        }
        CAPTURE(shift);
        CHECK(brightest < 1e-4f);
    }
}

}  // namespace
}  // namespace bake::test
