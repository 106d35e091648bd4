// Transport as a new kind of accumulator meets it.
#include <map>

#include "bake/format/error.h"
#include "bake/transport/transport.h"
#include "support/fixtures.h"

namespace bake::test {
namespace {

/// The least that an accumulator can be: it keeps each layer's light, and where that comes from.
struct Moments : Accumulator {
    std::map<uint32_t, Vec3> light, lean;

    void add(size_t /*patch*/, std::span<const Arrival> arrivals) override {
        for (const Arrival& arrival : arrivals) {
            light[arrival.layer] += arrival.value;
            lean[arrival.layer] += arrival.direction * arrival.value.y;
        }
    }
};

Moments momentsAt(const Transport& transport, const ShadingPoint& point) {
    Moments moments;
    const Patch patch{{&point, 1}};
    transport.addSmallLights({&patch, 1}, {}, {}, 0, moments);
    transport.gatherer().gather(patch, {2048, {0.3f, 0.6f}}, 0, moments);
    return moments;
}

TEST_CASE("each side of a sheet gets its own light, with its direction and its layer") {
    Scene scene;
    Material sheet = matte({});
    sheet.doubleSided = true;
    addSurface(scene, floorAt(1, 0.01f), sheet);
    addSurface(scene, floorAt(0, 400), grey());
    addLight(scene,
             {.name = "sun", .type = LightType::Directional, .direction = {0.6f, -0.8f, 0}, .intensity = {1, 1, 1}});
    Journal journal;
    const LightLayers layers = assignLayers(scene, {{"sun"}}, false);
    const Transport transport(scene, layers, nullptr, std::array{1.0, 1000.0}, {.mostCells = 200}, journal);
    const auto on = [&](Side side) {
        const SurfacePoint point{0, 0, {0.3f, 0.3f}};
        std::vector<ShadingPoint> points;
        ShadingPointMaker(transport.obstacles, points).add(point, side, footholdAt(scene, point, side), 1);
        return momentsAt(transport, points[0]);
    };
    Moments front = on(Side::Front), back = on(Side::Back);
    CHECK(relativeError(front.light[1], Vec3::all(0.8f / kPi)) < 1e-4);
    CHECK(relativeError(normalize(front.lean[1]), {-0.6f, 0.8f, 0}) < 1e-4);
    // The ground fills the back's view, with half of what it gets. Its mean cosine is two thirds.
    CHECK(relativeError(back.light[1], Vec3::all(0.4f / kPi)) < 0.01);
    CHECK(relativeError(back.lean[1], Vec3{0, -2 / 3.0f, 0} * (0.4f / kPi)) < 0.01);
    CHECK((front.light.size() == 1 && back.light.size() == 1));
}

TEST_CASE("a layer takes room only on the surfels that it reaches") {
    constexpr int kRooms = 40;
    Scene scene;
    for (int room = 0; room < kRooms; ++room) {
        const Vec3 corner{2 * float(room), 0, 0};
        addSurface(scene, box(corner, corner + Vec3::all(1), Facing::Inward), grey());
        addLight(scene, {.name = concat("lamp", room), .position = corner + Vec3::all(0.5f), .intensity = {1, 1, 1}});
    }
    Journal journal;
    const LightLayers layers = assignLayers(scene, {{"lamp*"}}, false);
    const Transport transport(scene, layers, nullptr, std::vector(kRooms, 100.0), {.rays = 16, .mostCells = 1000},
                              journal);
    const std::map<std::string, double> counts(journal.counts().begin(), journal.counts().end());
    CHECK(counts.at("surfel_layers") == LayerTable::kGroup * counts.at("surfels"));
    const Moments moments = momentsAt(transport, {{2 * 17 + 0.5f, 0.1f, 0.5f}, {0, 1, 0}});
    CHECK((moments.light.size() == 1 && moments.light.contains(18)));
}

TEST_CASE("the sum over links matches its plain twin, however sparse the rows are") {
    for (const uint32_t layers : {1u, 7u, 33u, 300u}) {
        constexpr size_t kRows = 20;
        Random random(layers);
        std::vector<std::vector<Vec3>> dense(kRows, std::vector<Vec3>(layers));
        LayerTable::Block block;
        for (std::vector<Vec3>& row : dense) {
            const float filled = random.uniform();
            for (uint32_t layer = 0; layer < layers; ++layer) {
                if (random.uniform() > square(filled)) continue;
                row[layer] = {float(1 + random.below(9)), float(random.below(9)), 2};
                block.add(row[layer], layer);
            }
            block.endRow();
        }
        LayerTable table(kRows, layers);
        table.set(0, block);
        LayerSum sum(layers);
        for (int trial = 0; trial < 10; ++trial) {
            std::vector<Link> links;
            std::vector<Vec3> wanted(layers), got(layers);
            for (int i = 0; i < trial; ++i) {
                links.push_back({{1, float(random.below(4)), 0.5f}, random.below(kRows)});
                for (uint32_t layer = 0; layer < layers; ++layer)
                    wanted[layer] += dense[links.back().surfel][layer] * links.back().weight;
            }
            sum.add(table, links);
            sum.forEach([&](Vec3 value, uint32_t layer) { got.at(layer) = value; });
            sum.clear();
            CHECK((got == wanted));
        }
    }
}

}  // namespace
}  // namespace bake::test
