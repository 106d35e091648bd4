// Light bounces as the material has it, and folds in a cloth are no walls.
#include "bake/preview/reference_tracer.h"
#include "lightmap/baked.h"

namespace bake::test {
namespace {

const LightmapSettings kByMaterial{.cacheCells = 1500, .materialBounces = true};

/// A far spot light at 45 degrees on a tile of floor, between a black wall that faces it (1) and one that faces away
/// (2).
Scene tileBetweenWalls(const Material& tile) {
    Scene scene;
    addSurface(scene, floorAt(0, 2), tile);
    addSurface(scene, quad({1.5f, 1, -0.3f}, {0, 0, 0.6f}, {0, 0.6f, 0}), matte({}));
    addSurface(scene, quad({-3, 0.5f, -0.3f}, {0, 0.6f, 0}, {0, 0, 0.6f}), matte({}));
    addLight(scene, {.type = LightType::Spot,
                     .position = {-20, 20, 0},
                     .direction = normalize({1, -1, 0}),
                     .intensity = Vec3::all(1000),
                     .innerConeAngle = 0.025f,
                     .outerConeAngle = 0.03f});
    return scene;
}

float meanOn(const Baked& baked, uint32_t surface) {
    float sum = 0;
    const std::vector<Baked::Sample> samples = baked.samples(surface, 100);
    for (const Baked::Sample& sample : samples) sum += sample.light.y;
    return sum / float(samples.size());
}

float tracedOn(const Baked& baked, uint32_t surface) {
    const StageSet set{.scene = baked.scene};
    const ReferenceTracer reference(set, {});
    float sum = 0;
    const std::vector<Baked::Sample> samples = baked.samples(surface, 100);
    for (const Baked::Sample& sample : samples)
        sum += reference.irradiance(sample.position + sample.normal * 1e-4f, sample.normal, 512).y;
    return sum / float(samples.size());
}

TEST_CASE("a polished metal throws a lamp's light onward, where chalk would spread it") {
    const Baked chalk(tileBetweenWalls(matte({0.9f, 0.9f, 0.9f})), {.size = 48, .settings = kByMaterial});
    const Baked metal(tileBetweenWalls({.baseColor = {0.9f, 0.9f, 0.9f, 1}, .metallic = 1, .roughness = 0.4f}),
                      {.size = 48, .settings = kByMaterial});
    CHECK(meanOn(metal, 1) > 3 * meanOn(chalk, 1));
    CHECK(meanOn(metal, 1) == Approx(tracedOn(metal, 1)).epsilon(0.1));
    CHECK(meanOn(metal, 2) < meanOn(chalk, 2) / 5);
}

TEST_CASE("under an even sky, a white metal gives back all the light, and a black gloss its specular share") {
    const auto fromFloor = [](const Material& floor) {
        Scene scene;
        addSurface(scene, floorAt(0, 400), floor);
        scene.nodes[0].marks.occluderOnly = true;
        addSurface(scene, ceilingAt(1, 0.01f), matte({}));
        return meanOn(Baked(scene, {.size = 16, .sky = Image(8, 4, Vec3::all(1)), .settings = kByMaterial}), 1);
    };
    CHECK(fromFloor({.metallic = 1, .roughness = 0.2f}) == Approx(1).epsilon(0.02));
    // Schlick's Fresnel, averaged by the cosine: F0 + (1 - F0) / 21.
    CHECK(fromFloor({.baseColor = {0, 0, 0, 1}, .metallic = 0, .roughness = 0.05f}) ==
          Approx(0.04 + 0.96 / 21).epsilon(0.05));
    CHECK(fromFloor(matte({})) < 0.001f);
}

TEST_CASE("the pleats of a cloth part no texels, though they hide them from each other, and a wall does") {
    // Texels that a wall parts are neither filtered together nor stitched.
    Scene scene;
    addSurface(scene,
               gridSurface(160, 1,
                           [](Vec2 uv) {
                               return Vec3{2 * uv.x, uv.y, 0.02f * std::sin(100 * uv.x)};
                           }),
               grey());
    addSurface(scene, quad({1.9f, -1, -1}, {0, 3, 0}, {0, 0, 2}), grey());
    const Obstacles obstacles(scene);
    const auto onCloth = [&](float x) {
        return footholdAt(scene, obstacles.intersect({{x, 0.5f, 1}, {0, 0, -1}}).point);
    };
    int hidden = 0, parted = 0;
    for (int i = 0; i < 100; ++i) {
        const float x = 0.1f + 0.015f * float(i);
        hidden += obstacles.inSight(onCloth(x), onCloth(x + 0.125f)) ? 0 : 1;
        parted += obstacles.connected(onCloth(x), onCloth(x + 0.125f)) ? 0 : 1;
    }
    CHECK(hidden > 10);
    CHECK(parted == 0);
    CHECK(!obstacles.connected(onCloth(1.85f), onCloth(1.95f)));
}

}  // namespace
}  // namespace bake::test
