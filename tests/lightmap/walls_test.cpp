// Light does not cross a wall, whatever the lamp's size, the scene's extent or the way that the wall is made.
#include "lightmap/baked.h"

namespace bake::test {
namespace {

const BakeOptions kQuick{.size = 32, .settings = {.samples = 16, .mostRounds = 1, .cacheCells = 400}};

Scene sealedRoom() {
    Scene scene;
    addSurface(scene, box({-2, 0, -2}, {2, 3, 2}, Facing::Inward), grey());
    return scene;
}

float brightestOn(const Baked& baked, uint32_t surface) {
    constexpr float kNear = 100;
    float peak = 0;
    for (const Baked::Sample& sample : baked.samples(surface, 3000)) {
        if (length(sample.position) < kNear) peak = std::max(peak, sample.light.y);
    }
    return peak;
}

TEST_CASE("a lamp's ball that comes near a wall, or pokes through it, lights its own side in full and the other not") {
    const float radius = GENERATE(0.19f, 0.5f, 1.5f);
    Scene scene = sealedRoom();
    addSurface(scene, quad({2.5f, 0, -1}, {0, 0, 2}, {2, 0, 0}), matte({}));
    const Vec3 lamp{2.2f, 2, 0};
    addLight(scene, {.position = lamp, .intensity = Vec3::all(100), .radius = radius});
    const Baked baked(scene, kQuick);
    CHECK(brightestOn(baked, 0) == 0);
    CHECK(baked.errorOn(1, [&](Vec3 p, Vec3) { return Vec3::all(200 / kPi / std::pow(length(lamp - p), 3.0f)); }) <
          0.05);
}

TEST_CASE("a radius that wraps a lamp's bulb clears it") {
    Scene scene = floorScene();
    const Vec3 lamp{0, 2, 0};
    addSurface(scene, sphere(lamp, 0.05f, 4), matte({}));
    addLight(scene, {.position = lamp, .intensity = Vec3::all(1), .radius = 0.1f});
    CHECK(Baked(scene, kQuick).errorOn(0, [&](Vec3 p, Vec3) {
        return Vec3::all(2 / kPi / std::pow(length(lamp - p), 3.0f));
    }) < 0.01);
}

TEST_CASE("a lamp set right on a slanted ceiling is not hidden by it") {
    Scene scene = floorScene();
    addSurface(scene, quad({-3.3f, 1.7f, -3.1f}, {7, 1.4f, 0}, {0, 0.7f, 7}), matte({}));
    const Vec3 lamp = positionAt(scene, {1, 0, {0.1f, 0.4f}});
    addLight(scene, {.position = lamp, .intensity = Vec3::all(1)});
    CHECK(Baked(scene, {.settings = {.samples = 2, .bounces = 0}}).errorOn(0, [&](Vec3 p, Vec3) {
        return Vec3::all(lamp.y / kPi / std::pow(length(lamp - p), 3.0f));
    }) < 0.01);
}

TEST_CASE("a cliff 10 km away lets no light through a wall, though it is part of the same mesh") {
    Scene scene = sealedRoom();
    append(scene.surfaces[0], quad({1e4f, 0, 0}, {0, 0, 1}, {0, 1, 0}));
    addLight(scene, {.position = {2.01f, 2, 0}, .intensity = Vec3::all(100)});
    CHECK(brightestOn(Baked(scene, kQuick), 0) == 0);
}

TEST_CASE("a lamp sealed in a shed on kilometres of ground gives a wall outside nothing") {
    Material boards = grey();
    boards.doubleSided = true;
    Scene scene;
    addSurface(scene, quad({4, 0, -4}, {0, 0, 8}, {0, 5, 0}), grey());
    addSurface(scene, box({-2, -0.1f, -2}, {2, 3, 2}), boards);
    addSurface(scene, floorAt(0, 2000), boards);
    scene.nodes[2].marks.occluderOnly = GENERATE(false, true);
    addLight(scene, {.position = {1.9f, 2.9f, 1.9f}, .intensity = Vec3::all(100)});
    CHECK(brightestOn(Baked(scene, kQuick), 0) < 1e-9);
}

TEST_CASE("ground with no texels reflects a shadow onto what stands near, however far it stretches") {
    const auto wallOn = [](float side) {
        Scene scene;
        addSurface(scene, quad({0, 0, -2}, {0, 3, 0}, {0, 0, 4}), matte({}));
        addSurface(scene, floorAt(0, side), grey());
        scene.nodes[1].marks.occluderOnly = true;
        addSun(scene, {1, -1, 0}, kPi);
        return Baked(scene, {.size = 16, .settings = {.samples = 128, .cacheCells = 3000}}).maps.staticLight;
    };
    // From the wall, what lies past 200 m is under a hundredth of the ground.
    CHECK(relativeError(wallOn(20000).pixels, wallOn(400).pixels) < 0.04);
}

TEST_CASE("walls that are marked as blended, but pass no light, are walls") {
    const auto floorUnder = [](AlphaMode mode, uint8_t leastAlpha) {
        Scene scene = floorScene();
        scene.images = {Rgba8Image(4, 4, {255, 255, 255, 255})};
        scene.images[0].pixels[5][3] = leastAlpha;
        Material walls = grey();
        walls.alphaMode = mode;
        walls.baseColorTexture.image = 0;
        addSurface(scene, box({-1.13f, -0.1f, -1.07f}, {1.09f, 1.1f, 1.11f}), walls);
        addSurface(scene, box({-0.93f, -0.1f, -0.87f}, {0.89f, 1, 0.91f}, Facing::Inward), walls);
        addLight(scene, {.position = {0, 0.8f, 0}, .intensity = Vec3::all(1)});
        std::vector<Baked::Sample> inside =
            Baked(scene, {.settings = {.samples = 32, .mostRounds = 1, .cacheCells = 600}}).samples(0, 20000);
        std::erase_if(inside, [](const Baked::Sample& sample) { return maxComponent(abs(sample.position)) > 0.86f; });
        return inside;
    };
    const std::vector<Baked::Sample> opaque = floorUnder(AlphaMode::Opaque, 255);
    // With one texel a little under 1 the material really is translucent, and takes the other path.
    for (const int alpha : {255, 254}) {
        const std::vector<Baked::Sample> blended = floorUnder(AlphaMode::Blend, uint8_t(alpha));
        float worst = 0;
        for (size_t i = 0; i < opaque.size(); ++i)
            worst = std::max(worst, relativeError(blended[i].light, opaque[i].light));
        CHECK(worst < 0.05);
    }
}

TEST_CASE("a wall made of two faces back to back reflects as its front does") {
    Scene scene;
    // Askew, so that rounding picks now one face and now the other.
    const auto askew = [](Surface surface) {
        const Frame frame = Frame::around(normalize({0.3f, 0.5f, 0.8f}));
        for (Vec3& position : surface.positions) position = frame.toWorld(position);
        for (Vec3& normal : surface.normals) normal = frame.toWorld(normal);
        return surface;
    };
    addSurface(scene, askew(box({}, {2, 2, 2})), grey());
    addSurface(scene, askew(box({}, {2, 2, 2}, Facing::Inward)), matte(Vec3::all(0.5f), Vec3::all(1)));
    CHECK(Baked(scene, kQuick).errorOn(1, [](Vec3, Vec3) { return Vec3::all(2); }) < 0.01);
}

}  // namespace
}  // namespace bake::test
