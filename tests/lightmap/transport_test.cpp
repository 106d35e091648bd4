#include "bake/preview/reference_tracer.h"
#include "bake/runtime/probe_lighting.h"
#include "lightmap/baked.h"

namespace bake::test {
namespace {

/// Lambert's formula for a square of unit radiance that faces down over the origin.
float underPanel(Vec3 point, float height, float side) {
    float sum = 0;
    const auto ray = [&](int i) {
        return normalize(Vec3{i % 4 < 2 ? side / 2 : -side / 2, height, (i + 1) % 4 < 2 ? side / 2 : -side / 2} -
                         point);
    };
    for (int i = 0; i < 4; ++i)
        sum += std::acos(std::min(dot(ray(i), ray(i + 1)), 1.0f)) * normalize(cross(ray(i), ray(i + 1))).y;
    return std::abs(sum) / (2 * kPi);
}

TEST_CASE("point, spot and directional lights give their closed forms, with range") {
    for (const LightType type : {LightType::Point, LightType::Spot, LightType::Directional}) {
        Scene scene = floorScene();
        addLight(scene, {.type = type,
                         .position = {0, 2, 0},
                         .direction = {0, -1, 0},
                         .intensity = {3e4f, 2, 1},
                         .range = 3,
                         .innerConeAngle = 0.3f,
                         .outerConeAngle = 0.7f});
        CHECK(Baked(scene).errorOn(0, [&](Vec3 p, Vec3) {
            const float distance = length(p - Vec3{0, 2, 0}), cosine = 2 / distance,
                        point = cosine / square(distance) * saturate(1 - std::pow(distance / 3, 4.0f));
            const float cone = square(saturate((cosine - std::cos(0.7f)) / (std::cos(0.3f) - std::cos(0.7f))));
            return Vec3{3e4f, 2, 1} / kPi *
                   (type == LightType::Point  ? point
                    : type == LightType::Spot ? point * cone
                                              : 1);
        }) < 0.005);
    }
}

TEST_CASE("a glowing box is a furnace, with any number of bounces and for a metal too") {
    for (const auto& known : {std::pair(-1, 4.0f), {0, 1.0f}, {2, 1 + 0.75f + 0.5625f}}) {
        Scene scene;
        Material glow = matte(Vec3::all(0.75f), Vec3::all(1));
        glow.metallic = 1;
        addSurface(scene, box({}, {2, 2, 2}, Facing::Inward), glow);
        CHECK(Baked(scene, {.size = 32, .settings = {.cacheCells = 500, .bounces = known.first}})
                  .errorOn(0, [&](Vec3, Vec3) { return Vec3::all(known.second); }) < 0.005);
    }
}

TEST_CASE("a panel gives Lambert's formula, as two triangles or as thousands") {
    for (const int cells : {1, 40}) {
        Scene scene = floorScene();
        addSurface(scene,
                   gridSurface(cells, cells,
                               [](Vec2 uv) {
                                   return Vec3{uv.x - 0.5f, 1, uv.y - 0.5f};
                               }),
                   matte({}, Vec3::all(5)));
        CHECK(Baked(scene, {.size = 96}).errorOn(0, [](Vec3 p, Vec3) { return Vec3::all(5 * underPanel(p, 1, 1)); }) <
              0.015);
    }
}

TEST_CASE("a panel a centimetre from a wall makes no speckles") {
    Scene scene = floorScene();
    addSurface(scene, ceilingAt(0.01f, 2), matte({}, Vec3::all(5)));
    float worst = 0;
    for (const auto& sample : Baked(scene).samples(0)) {
        if (std::abs(maxComponent(abs(sample.position)) - 1) > 0.2f)
            worst = std::max(worst, std::abs(sample.light.x - 5 * underPanel(sample.position, 0.01f, 2)));
    }
    CHECK(worst < 0.05);
}

TEST_CASE("a sun in the environment is as exact as a directional light") {
    const Vec3 toSun = normalize({1, 1, 0.3f});
    CHECK(Baked(floorScene(), {.size = 16, .sky = sunnySky(512, toSun, 100)}).errorOn(0, [&](Vec3, Vec3) {
        return Vec3{0.5f, 0.7f, 1} + Vec3::all(100 * toSun.y / kPi);
    }) < 0.005);
}

TEST_CASE("hundreds of lights sum to their closed form") {
    Scene scene = floorScene();
    Random random(1);
    for (int i = 0; i < 200; ++i)
        addLight(scene, {.position = {random.uniform(-2, 2), random.uniform(0.5f, 1), random.uniform(-2, 2)},
                         .intensity = Vec3::all(1)});
    CHECK(Baked(scene).errorOn(
              0,
              [&](Vec3 p, Vec3) {
                  float sum = 0;
                  for (const Light& light : scene.lights)
                      sum += light.position.y / std::pow(length(light.position - p), 3.0f) / kPi;
                  return Vec3::all(sum);
              },
              200) < 0.02);
}

TEST_CASE("masks cast their shape, and glass its tint") {
    Scene scene = floorScene();
    scene.images = {Rgba8Image(64, 1, {0, 0, 0, 255})};
    std::fill_n(scene.images[0].pixels.begin(), 32, Rgba8{});
    addSurface(scene, ceilingAt(1, 6), {.baseColorTexture = {.image = 0}, .alphaMode = AlphaMode::Mask});
    addSurface(scene, ceilingAt(2, 6), {.baseColor = {1, 0.5f, 0.25f, 1}, .metallic = 0, .transmission = 1});
    scene.nodes[1].marks.occluderOnly = scene.nodes[2].marks.occluderOnly = true;
    addSun(scene, {0, -1, 0}, kPi);
    CHECK(Baked(scene).errorOn(0, [](Vec3 p, Vec3) { return p.x < 0 ? Vec3{1, 0.5f, 0.25f} : Vec3{}; }) < 0.03);
}

TEST_CASE("a real-time light leaves only its bounce") {
    const Baked whole(smallRoom()), direct(smallRoom(), {.settings = {.bounces = 0}}),
        realtime(smallRoom(), {.patterns = {{"sign"}, {"lamp"}}});
    std::vector<Vec3> sum = realtime.maps.staticLight.pixels;
    const Baked signDirect(smallRoom(), {.patterns = {{"sign"}}, .settings = {.bounces = 0}});
    for (size_t i = 0; i < sum.size(); ++i)
        sum[i] += signDirect.maps.staticLight.pixels[i] + realtime.layers[0].pixels[i];
    CHECK(relativeError(sum, whole.maps.staticLight.pixels) < 0.04);
    CHECK(relativeError(direct.maps.staticLight.pixels, whole.maps.staticLight.pixels) > 0.3);
}

TEST_CASE("a room with a soft lamp, and its probes, match the path tracer") {
    StageSet set{.scene = smallRoom()};
    set.scene.lights[0].radius = 0.2f;
    const Baked baked(set.scene, {.size = 96, .settings = {.cacheCells = 3000, .probeSpacing = 0.5f}});
    const ReferenceTracer reference(set, {.view = "diffuse"});
    CHECK(baked.errorOn(
              0, [&](Vec3 p, Vec3 n) { return reference.irradiance(p + n * 1e-3f, n, 2048); }, 100) < 0.04);
    // The second place is beside the box, whose inside holds probes that must not darken it.
    for (const Vec3 place : {Vec3{1.1f, 0.8f, -0.6f}, Vec3{-0.6f, 0.4f, 0.1f}}) {
        std::vector<Vec3> got, wanted;
        for (uint32_t i = 0; i < 16; ++i) {
            const Vec3 normal = uniformDirection(latticePoint(i, 16), -1);
            got.push_back(evaluateSh(sampleProbes(baked.maps.probes, place), normal));
            wanted.push_back(reference.irradiance(place, normal, 2048));
        }
        CHECK(relativeError(got, wanted) < (place.x > 0 ? 0.1 : 0.2));
    }
}

TEST_CASE("key lights keep the edges that probes blur: a roof's shadow, tinted glass and a spot's cone") {
    Scene scene = floorScene();
    addSurface(scene, quad({-2, 2, -2}, {1.9f, 0, 0}, {0, 0, 4}), grey());
    addSurface(scene, quad({1, 2, -2}, {1, 0, 0}, {0, 0, 4}),
               {.baseColor = {1, 0.5f, 0.25f, 1}, .metallic = 0, .transmission = 1});
    addSun(scene, {0, -1, 0}, 100);
    addLight(scene, {.name = "spot",
                     .type = LightType::Spot,
                     .position = {-1, 1.9f, 0},
                     .direction = {0, -1, 0},
                     .intensity = {9, 9, 9},
                     .innerConeAngle = 0.3f,
                     .outerConeAngle = 0.35f});
    const Baked baked(
        scene, {.size = 16, .patterns = {{"spot"}}, .settings = {.samples = 2, .cacheCells = 100, .probeSpacing = 1}});
    const ProbeGrid grid = parseProbes(probesJson(baked.maps.keyedProbes), probesBinary(baked.maps.keyedProbes));
    const auto keyAt = [&](Vec3 place, float radius = 0) {
        return lightObject(grid, place, radius, std::array{Vec3{1, 2, 0}}).key.illuminance;
    };
    CHECK(relativeError(keyAt({0, 1, 0}), Vec3::all(100)) < 1e-4);
    CHECK(keyAt({-0.2f, 1, 0}) == Vec3{});
    CHECK(keyAt({-0.1f, 1, 1}, 0.3f).y == Approx(50).margin(5));
    CHECK(relativeError(keyAt({-1, 2.1f, 1}), Vec3::all(100)) < 1e-4);
    CHECK(relativeError(keyAt({1.5f, 1, 0}), Vec3{100, 50, 25}) < 0.01);
    CHECK(relativeError(keyAt({-1, 0.4f, 0}), Vec3{4, 8, 0}) < 1e-4);
    CHECK(keyAt({-1, 0.4f, 0.6f}) == Vec3{});
    CHECK(keyAt({-1, -0.2f, 0}) == Vec3{});
    // At a probe, both grids hold the same light.
    const Vec3 probe = grid.positionOf(2);
    const ObjectLight light = lightObject(grid, probe, 0);
    CHECK(relativeError(light.sh[0] + light.key.illuminance / (4 * kPi), sampleProbes(baked.maps.probes, probe)[0]) <
          1e-3);
}

}  // namespace
}  // namespace bake::test
