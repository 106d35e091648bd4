#include "lightmap/baked.h"

namespace bake::test {
namespace {

/// The brightest channel among the samples that `counts`.
float brightest(
    const std::vector<Baked::Sample>& samples, const std::function<bool(Vec3)>& counts = [](Vec3) { return true; }) {
    float peak = 0;
    for (const auto& sample : samples) peak = std::max(peak, counts(sample.position) ? maxComponent(sample.light) : 0);
    return peak;
}

TEST_CASE("a sealed room stays black under a strong sun, though its charts lie among bright ones") {
    for (const float thickness : {0.0f, 0.01f}) {
        Scene scene;
        const Vec3 low{-1, 0.5f, -1}, high{1, 2, 1};
        addSurface(scene, box(low, high, Facing::Inward), matte(Vec3::all(0.8f)));
        addSurface(scene, box(low - Vec3::all(thickness), high + Vec3::all(thickness)), grey());
        addSurface(scene, floorAt(0, 5), grey());
        addSun(scene, {-1, -1.3f, -0.4f}, 1e5f);
        const Baked baked(scene, {.sky = Image(8, 4, Vec3::all(5000))});
        CHECK(brightest(baked.samples(1)) > 2e4);
        CHECK(brightest(baked.samples(0, 5000)) < 1e-4 * 2e4);
    }
}

TEST_CASE("where one floor runs under a wall, light shows at most two texels past it, and does not bounce on") {
    for (const bool doubleSided : {false, true}) {
        Scene scene = floorScene();
        Material wall = matte(Vec3::all(0.8f));
        wall.doubleSided = doubleSided;
        Surface room = box({-1.03f, 0, -0.9f}, {0.97f, 1, 1.1f}, doubleSided ? Facing::Outward : Facing::Inward);
        room.triangles.erase(room.triangles.begin() + 4, room.triangles.begin() + 6);
        addSurface(scene, room, wall);
        addSun(scene, {-1, -1.3f, -0.4f}, 1e5f);
        const Baked baked(scene, {.size = 96});
        const float texel = 4 / (96 * length(baked.layout.uvs[0][1] - baked.layout.uvs[0][0]));
        CHECK(brightest(baked.samples(0, 20000), [&](Vec3 p) {
                  return maxComponent(abs(p - Vec3{-0.03f, 0, 0.1f})) < 1 - 2 * texel;
              }) < 1e-4 * 2e4);
        if (!doubleSided) CHECK(brightest(baked.samples(1, 3000)) < 1e-4 * 2e4);
    }
}

TEST_CASE("no darkness creeps from under a box") {
    Scene scene = floorScene();
    addSurface(scene, box({-0.53f, -0.1f, -0.61f}, {0.44f, 0.5f, 0.57f}), matte({}));
    addSun(scene, {0, -1, 0}, kPi);
    float darkest = 1;
    for (const auto& sample : Baked(scene, {.size = 32}).samples(0, 20000)) {
        const Vec3 p = sample.position;
        if (p.x < -0.53f || p.x > 0.44f || p.z < -0.61f || p.z > 0.57f) darkest = std::min(darkest, sample.light.x);
    }
    CHECK(darkest > 0.97);
}

TEST_CASE("tiles side by side show no seam, though their texels and vertices do not meet") {
    Scene scene;
    addSurface(scene, quad({-2, 0, -1}, {0, 0, 2}, {2, 0, 0}), grey());
    addSurface(scene, quad({0, 0, -1.3f}, {0, 0, 2.9f}, {1.7f, 0, 0}), grey());
    addLight(scene, {.position = {-0.5f, 0.5f, 0}, .intensity = Vec3::all(1)});
    const Baked baked(scene, {.size = 32});
    std::vector<Vec3> left, right;
    for (float z : {-0.8f, -0.5f, -0.2f, 0.0f, 0.3f, 0.7f}) {
        left.push_back(baked.at({0, 1, {(z + 1) / 2, 1 - (z + 1) / 2}}));
        right.push_back(baked.at({1, 0, {(z + 1.3f) / 2.9f, 0}}));
    }
    CHECK(relativeError(left, right) < 0.02);
}

TEST_CASE("a coarse smooth sphere has a round terminator and no seams") {
    Scene scene;
    addSurface(scene, sphere({}, 1, 6), matte({}));
    const Vec3 lamp{30, 20, 10};
    addLight(scene, {.position = lamp, .intensity = Vec3::all(kPi * dot(lamp, lamp))});
    float worst = 0;
    for (const auto& s : Baked(scene, {.size = 128}).samples(0, 4000)) {
        worst = std::max(worst, std::abs(s.light.x - saturate(dot(s.normal, normalize(lamp - s.position))) *
                                                         dot(lamp, lamp) / square(length(lamp - s.position))));
    }
    CHECK(worst < 0.05);
}

TEST_CASE("a triangle far smaller than a texel gets its light") {
    Scene scene = floorScene();
    addSurface(scene, floorAt(0.5f, 0.002f), grey());
    addSun(scene, {0, -1, 0}, kPi);
    CHECK(Baked(scene, {.size = 16})
              .errorOn(
                  1, [](Vec3, Vec3) { return Vec3::all(1); }, 10) < 1e-3);
}

TEST_CASE("receivers keep their share of each light, and follow the rules of batches") {
    Scene scene = floorScene();
    for (int i = 0; i < 7; ++i)
        addLight(scene, {.name = i < 2 ? "../a/b" : concat("lamp", i),
                         .position = {float(i) / 2 - 1.5f, 0.3f, float(i % 2)},
                         .intensity = {1, 2, 3}});
    const Baked baked(scene, {.patterns = {{"*"}}, .settings = {.bounces = 0, .keep = 0.9f}});
    const Receivers receivers =
        parseReceivers(receiversJson(baked.maps.receivers), asBytes(baked.maps.receivers.records));
    CHECK((receivers.lights[0].name == "___a_b" && receivers.lights[1].name == "___a_b_2" &&
           receivers.lights[6].name == "lamp6"));
    std::vector<Image> layers(7, Image(64, 64));
    Grid<int> writes(64, 64), lights(64, 64);
    int broken = 0;
    for (const ReceiverBatch& batch : receivers.batches) {
        for (uint32_t i = 0; i < batch.count; ++i) {
            const ReceiverRecord
                &record = receivers.records[batch.first + i],
                &base = receivers.records[batch.additive ? receivers.batches[batch.base].first + i : batch.first + i];
            broken += record.x % 2 + 2 * (record.y % 2) != batch.phase ||
                      (writes.at(record.x, record.y)++ > 0) != batch.additive || base.x != record.x ||
                      base.y != record.y;
            for (size_t slot = 0; slot < batch.lights.size(); ++slot) {
                layers[batch.lights[slot]].at(record.x, record.y) +=
                    decodeRgbm(record.rgbm[slot]) * receivers.lights[batch.lights[slot]].range;
                lights.at(record.x, record.y) += record.rgbm[slot][3] > 0;
            }
        }
    }
    CHECK(broken == 0);
    for (size_t i = 0; i < 7; ++i)
        CHECK(relativeError(layers[i].pixels, baked.layers[i].pixels) == Approx(0.1).margin(0.006));
    CHECK(std::ranges::max(lights.pixels) > 3);
    CHECK(mapPixels(lights, [](int count) { return int(count > 3); }).pixels ==
          mapPixels(baked.maps.overflow, [](Rgba8 v) { return int(v[0] > 0); }).pixels);
}

TEST_CASE("each light is one layer however it matched, groups share one, and a wrong name lists the right ones") {
    Scene scene = smallRoom();
    for (int i = 0; i < 2; ++i)
        scene.nodes[addLight(scene, {.name = "candle"}).node].marks = {LightMode::Dynamic, "table"};
    const LightLayers layers = assignLayers(scene, {{"lamp", "l*", "sign", "environment"}}, true);
    CHECK(layers.names == std::vector<std::string>{"lamp", "table", "sign", "environment"});
    CHECK(layers.ofLight == std::vector<uint32_t>{1, 2, 2});
    CHECK_THAT(errorOf([&] { assignLayers(scene, {{"lump"}}, false); }),
               Contains("'lump'") && Contains("candle, lamp, sign"));
}

}  // namespace
}  // namespace bake::test
