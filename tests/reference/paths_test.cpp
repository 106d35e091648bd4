// Whole paths: furnaces, what light passes through, and the walls that it must not.
#include "bake/preview/comparison.h"
#include "reference/stages.h"

namespace bake::test {
namespace {

Ray towards(Vec3 eye, Vec3 target) { return {eye, normalize(target - eye)}; }

Material blended(Material material, float alpha) {
    material.alphaMode = AlphaMode::Blend;
    material.baseColor.w = alpha;
    return material;
}

Material doubleSided(Material material) {
    material.doubleSided = true;
    return material;
}

/// Squares of side 1 at x = 0, 2, 4 and so on, which face up and cannot see each other, under a sky of 1.
StageSet tilesInFurnace(const std::vector<Material>& materials) {
    StageSet set;
    for (size_t i = 0; i < materials.size(); ++i)
        addSurface(set.scene, quad({2 * float(i) - 0.5f, 0, -0.5f}, {0, 0, 1}, {1, 0, 0}), materials[i]);
    addSky(set, [](Vec3) { return kWhite; });
    return set;
}

Vec3 tileSeen(const ReferenceTracer& tracer, size_t tile, Vec3 from = {0, 0.6f, 0.8f}) {
    const Vec3 middle{2 * float(tile) + 0.1f, 0, 0};
    return tracer.radiance(towards(middle + from, middle), 8192);
}

TEST_CASE("a closed room that glows and reflects holds the sum of all its bounces") {
    const Vec3 albedo{0.2f, 0.5f, 0.8f};
    const Vec3 wanted{1 / 0.8f, 1 / 0.5f, 1 / 0.2f};
    for (const Facing facing : {Facing::Inward, Facing::Outward}) {
        StageSet set;
        Material wall = matte(albedo, kWhite);
        wall.doubleSided = facing == Facing::Outward;
        addSurface(set.scene, box({-1, -1, -2}, {1, 2, 1}, facing), wall);
        const ReferenceTracer tracer(set, {.view = "diffuse"});
        CHECK(relativeError(tracer.irradiance({}, kUp, 8192), wanted) < 0.02);
        CHECK(relativeError(tracer.radiance(towards({}, {1, 0.3f, 0.2f}), 8192), wanted) < 0.02);
    }
}

TEST_CASE("a lamp in a ball lights its wall as in an integrating sphere") {
    StageSet set;
    addSurface(set.scene, flipped(sphere({}, 2, 32)), grey());
    addLight(set.scene, {.intensity = Vec3::all(4 * kPi)});
    // The direct light is 1, and each bounce adds half as much as the last.
    CHECK(relativeError(lightAt(set, {1.995f, 0, 0}, {-1, 0, 0}, 4096), Vec3::all(2)) < 0.02);
}

TEST_CASE("white metal, plastic and cloth vanish in a furnace, whatever their alpha") {
    const Material cloth{.metallic = 0, .sheenColor = kWhite, .sheenRoughness = 0.5f};
    const std::vector<Material> materials{{.roughness = 0},
                                          {.roughness = 0.4f},
                                          {.roughness = 1},
                                          {.metallic = 0, .roughness = 1},
                                          {.metallic = 0, .roughness = 0.2f},
                                          cloth,
                                          blended(cloth, 0.4f),
                                          blended({.roughness = 0.5f}, 0.7f),
                                          blended(cloth, 0)};
    const StageSet set = tilesInFurnace(materials);
    const ReferenceTracer tracer(set, {});
    for (size_t tile = 0; tile < materials.size(); ++tile) {
        INFO("tile " << tile);
        CHECK(relativeError(tileSeen(tracer, tile), kWhite) < 0.02);
    }
}

TEST_CASE("white things that see each other vanish in a furnace too") {
    StageSet set;
    addSurface(set.scene, floorAt(0, 4), {.roughness = 0.5f});
    addSurface(set.scene, box({-1, 0, -1}, {0, 1, 0}), {.metallic = 0, .roughness = 0.3f});
    addSurface(set.scene, ceilingAt(1.5f, 3), doubleSided(blended(matte(kWhite), 0.5f)));
    addSky(set, [](Vec3) { return kWhite; });
    const ReferenceTracer tracer(set, {});
    CHECK(relativeError(tracer.radiance(towards({1, 1, 2}, {-0.4f, 0, 0.2f}), 8192), kWhite) < 0.03);
}

TEST_CASE("blended, transmissive and two-sided sheets show their own light and what lies behind") {
    const Vec3 color{0.8f, 0.4f, 0.2f};
    Material glass = matte(color);
    glass.transmission = 0.5f;
    const StageSet set = tilesInFurnace({blended(matte(color), 0.25f), glass, blended(matte({}, {4, 4, 4}), 0.25f),
                                         matte(color), doubleSided(matte(color))});
    const ReferenceTracer diffuse(set, {.view = "diffuse"});
    CHECK(relativeError(tileSeen(diffuse, 0), color * 0.25f + Vec3::all(0.75f)) < 0.02);
    CHECK(relativeError(tileSeen(diffuse, 1), color) < 0.02);
    CHECK(relativeError(tileSeen(diffuse, 2), Vec3::all(4 * 0.25f + 0.75f)) < 0.02);
    // The camera sees through a back face, unless that is a side of its own.
    CHECK(relativeError(tileSeen(diffuse, 3, -kUp), kWhite) < 1e-4);
    CHECK(relativeError(tileSeen(diffuse, 4, -kUp), color) < 0.02);

    const ReferenceTracer lightmap(set, {.view = "lightmap"});
    CHECK(relativeError(tileSeen(lightmap, 0), kWhite) < 0.02);
    CHECK(relativeError(tileSeen(lightmap, 3), kWhite) < 0.02);
}

TEST_CASE("sheets dim a lamp and the sky by what they pass") {
    const Vec3 color{0.8f, 0.4f, 0.2f};
    Material glass = matte(color);
    glass.transmission = 1;
    Material hole = matte({});
    hole.alphaMode = AlphaMode::Mask;
    hole.baseColor.w = 0.4f;
    Material leaf = hole;
    leaf.alphaCutoff = 0.3f;
    const std::vector<std::pair<Material, Vec3>> sheets{
        {glass, color}, {blended(matte({}), 0.25f), Vec3::all(0.75f)}, {hole, kWhite}, {leaf, {}}};
    for (const auto& [material, passed] : sheets) {
        // One sheet faces the point and the other the light. Together they pass the square.
        StageSet set;
        addSurface(set.scene, ceilingAt(1, 2), material);
        addSurface(set.scene, floorAt(2, 4), material);
        addLight(set.scene, {.position = {0, 3, 0}, .intensity = Vec3::all(9 * kPi)});
        CHECK(length(lightAt(set, {}, kUp, 4) - passed * passed) < 1e-4);

        set.scene.lights.clear();
        addSky(set, [](Vec3) { return kWhite; });
        const Vec3 wanted = mix(kWhite, passed * passed, formFactorOfSquare(2, 1));
        CHECK(relativeError(lightAt(set, {}, kUp, 8192), wanted) < 0.025);
    }
}

TEST_CASE("a textured mask casts its own shape") {
    StageSet set;
    set.scene.images.emplace_back(2, 1, Rgba8{0, 0, 0, 255}).at(1, 0) = {0, 0, 0, 0};
    Material fence = matte({});
    fence.alphaMode = AlphaMode::Mask;
    fence.baseColorTexture.image = 0;
    addSurface(set.scene, ceilingAt(1, 2), fence);
    addLight(set.scene, {.type = LightType::Directional, .direction = -kUp, .intensity = Vec3::all(kPi)});
    CHECK(lightAt(set, {-0.5f, 0, 0}, kUp, 4) == Vec3{});
    CHECK(relativeError(lightAt(set, {0.5f, 0, 0}, kUp, 4), kWhite) < 1e-5);
}

/// Sealed and dark, with walls of no thickness at x = -2 and 2.
StageSet sealedRoom() {
    StageSet set;
    addSurface(set.scene, box({-2, 0, -2}, {2, 9, 2}, Facing::Inward), grey());
    return set;
}

TEST_CASE("a lamp's ball lights only its own side of a wall, and loses nothing there") {
    for (const float radius : {0.19f, 0.5f}) {
        StageSet set = sealedRoom();
        addLight(set.scene, {.position = {2.2f, 2, 0}, .intensity = Vec3::all(kPi), .radius = radius});
        CHECK(lightAt(set, {1.5f, 0.01f, 0}, kUp, 1024) == Vec3{});
        CHECK(lightAt(set, {1.9f, 2, 0}, {1, 0, 0}, 1024) == Vec3{});
        // From straight below, a part of the larger ball is behind the wall.
        CHECK(relativeError(lightAt(set, {2.2f, 0, 0}, kUp, 1024), Vec3::all(0.25f)) < 1e-4);
    }
}

TEST_CASE("a far object opens no wall, and closes no gap") {
    StageSet set = sealedRoom();
    addSurface(set.scene, quad({1e4f, 0, -50}, {0, 0, 100}, {0, 50, 0}), matte({}));
    addLight(set.scene, {.position = {2.01f, 2, 0}, .intensity = Vec3::all(100)});
    // A black lid lies a millimetre over a floor that the sun would light.
    addSurface(set.scene, quad({-12, 0, -1}, {0, 0, 2}, {2, 0, 0}), grey());
    addSurface(set.scene, quad({-12, 0.001f, -1}, {2, 0, 0}, {0, 0, 2}), matte({}));
    addLight(set.scene, {.type = LightType::Directional, .direction = -kUp, .intensity = kWhite});
    const ReferenceTracer tracer(set, {.view = "diffuse"});
    CHECK(tracer.radiance(towards({0, 2, 0}, {1, 0, 0}), 1024) == Vec3{});
    CHECK(tracer.radiance({{-11, 0.5f, 0}, -kUp}, 256).x < 1e-6f);
}

TEST_CASE("an emitter does not shine through a wall that stands close before it") {
    StageSet set;
    addSurface(set.scene, ceilingAt(20, 2), matte({}, Vec3::all(100)));
    CHECK(lightAt(set, {}, kUp, 256).x == Approx(100 * formFactorOfSquare(2, 20)).epsilon(0.01));
    addSurface(set.scene, ceilingAt(19.998f, 4), matte({}));
    CHECK(lightAt(set, {}, kUp, 256) == Vec3{});
}

TEST_CASE("a sheet with a flipped copy is a front from both sides, to the camera and to a bounce") {
    // Turned off the axes, so that rounding decides which of the two copies a ray meets first.
    const Frame frame = Frame::around(normalize({0.3f, 0.5f, 0.8f}));
    const Surface sheet = gridSurface(3, 3, [&](Vec2 uv) { return frame.toWorld({2 * uv.x - 1, 2 * uv.y - 1, 0.1f}); });
    for (const float side : {1.0f, -1.0f}) {
        StageSet set;
        addSurface(set.scene, sheet, grey());
        addSurface(set.scene, flipped(sheet), grey());
        const Vec3 normal = frame.z * side;
        const Vec3 eye = frame.z * 0.1f + normal;
        addLight(set.scene, {.type = LightType::Directional, .direction = -normal, .intensity = Vec3::all(kPi)});
        Shot shot{.width = 8, .height = 8, .view = "diffuse"};
        shot.aim(eye, eye - normal, 0.8f);
        const ReferenceTracer tracer(set, shot);
        Journal journal;
        CHECK(relativeL1(tracer.render(8, journal), Image(8, 8, Vec3::all(0.5f))) < 1e-4);
        CHECK(tracer.irradiance(eye, -normal, 4096).x == Approx(0.5f * formFactorOfSquare(2, 1)).epsilon(0.01));
    }
}

TEST_CASE("two seeds give halves whose noise a comparison takes out") {
    StageSet set;
    addSurface(set.scene, box({-1, -1, -2}, {1, 2, 1}, Facing::Inward), matte(Vec3::all(0.5f), kWhite));
    Shot shot{.width = 48, .height = 48, .view = "lightmap"};
    shot.aim({}, {1, 0, -1});
    const ReferenceTracer tracer(set, shot);
    Journal journal;
    const Image first = tracer.render(1, journal, 0);
    const Image second = tracer.render(1, journal, 1);
    const Comparison right = compareWithReference(Image(48, 48, Vec3::all(2)), first, second);
    CHECK(right.pixelNoise > 0.1);
    CHECK(right.error < 0.015);
    CHECK(compareWithReference(Image(48, 48, Vec3::all(2.4f)), first, second).error == Approx(0.2).margin(0.02));
}

}  // namespace
}  // namespace bake::test
