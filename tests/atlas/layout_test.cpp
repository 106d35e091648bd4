#include "bake/atlas/layout.h"

#include "bake/atlas/chart.h"
#include "bake/atlas/texels.h"
#include "bake/atlas/unwrap.h"
#include "bake/format/error.h"
#include "support/fixtures.h"

namespace bake::test {
namespace {

AtlasLayout layOut(const Scene& scene, const LayoutSettings& settings) {
    Journal journal;
    return layOutAtlas(scene, settings, journal);
}

Scene mixedScene() {
    Scene scene = smallRoom();
    addSurface(scene, sphere({1, 1, 1}, 0.6f, 12), grey());
    // A ramp that winds over itself, and so overlaps when it is laid flat whole.
    addSurface(
        scene,
        gridSurface(
            60, 1,
            [](Vec2 uv) {
                return Vec3{(0.5f + uv.y) * std::cos(15 * uv.x), 0.2f * uv.x, (0.5f + uv.y) * std::sin(15 * uv.x)};
            }),
        grey());
    return scene;
}

/// How many blocks of texels get weight from bilinear lookups in more than one chart.
int sharedBlocks(const Scene& scene, const AtlasLayout& layout, int block) {
    Grid<int> owners(layout.size / block, layout.size / block, -1);
    int shared = 0;
    for (size_t surface = 0; surface < layout.uvs.size(); ++surface) {
        const std::vector<Vec2>& uvs = layout.uvs[surface];
        const std::vector<uint32_t> charts = islandLabels(scene.surfaces[surface], uvs);
        for (size_t t = 0; t < charts.size(); ++t) {
            for (uint32_t i = 0; i < 200 && signedArea(triangleAt(uvs, t)) != 0; ++i) {
                const Vec2 uv = i < 3 ? uvs[3 * t + i]
                                      : interpolate(uvs[3 * t], uvs[3 * t + 1], uvs[3 * t + 2],
                                                    uniformBarycentrics(latticePoint(i, 200)));
                const Vec2 at = uv * float(layout.size) - Vec2{0.5f, 0.5f};
                for (int tap = 0; tap < 4; ++tap) {
                    int& owner = owners.pixels.at(size_t((int(at.y) + tap / 2) / block) * owners.width +
                                                  (int(at.x) + tap % 2) / block);
                    const int chart = int(surface * 10000 + charts[t]);
                    shared += owner >= 0 && owner != chart;
                    owner = chart;
                }
            }
        }
    }
    return shared;
}

TEST_CASE("charts neither overlap nor share a texel or a block, and fill the atlas evenly") {
    const Scene scene = mixedScene();
    for (const int block : {1, 4}) {
        const AtlasLayout layout = layOut(scene, {.size = 256, .blockSize = block});
        CHECK(sharedBlocks(scene, layout, block) == 0);
        std::vector<Vec2> all;
        const double density = flatArea(layout.uvs[0]) / areaOf(scene.surfaces[0]);
        for (size_t i = 0; i < layout.uvs.size(); ++i) {
            all.insert(all.end(), layout.uvs[i].begin(), layout.uvs[i].end());
            CHECK(flatArea(layout.uvs[i]) / areaOf(scene.surfaces[i]) == Approx(density).epsilon(0.15));
        }
        CHECK(overlappingShare(all, 2048) == 0);
        CHECK(flatArea(all) > 0.6);
        all.insert(all.end(), layout.uvs[3].begin(), layout.uvs[3].end());
        CHECK(overlappingShare(all, 2048) > 0.01);
    }
}

TEST_CASE("density follows the marks and the settings, and not the lights") {
    Scene scene = smallRoom();
    scene.nodes[1].marks.lightmapScale = 2;
    scene.nodes[2].marks.occluderOnly = true;
    const AtlasLayout layout = layOut(scene, {.texelsPerMetre = 20});
    const auto density = [&](size_t i) {
        return layout.size * std::sqrt(flatArea(layout.uvs[i]) / areaOf(scene.surfaces[i]));
    };
    CHECK(density(0) == Approx(20).epsilon(0.02));
    CHECK(density(1) == Approx(40).epsilon(0.03));
    CHECK(layout.uvs[2].empty());
    scene.lights.clear();
    CHECK(layOut(scene, {.texelsPerMetre = 20}).uvs == layout.uvs);
}

TEST_CASE("auto keeps a sound atlas, and repacks UVs that are sound only for each mesh") {
    Scene scene;
    addSurface(scene, floorAt(0, 1), grey()).uvs.push_back({{0.1f, 0.1f}, {0.6f, 0.1f}, {0.1f, 0.6f}, {0.6f, 0.6f}});
    CHECK(layOut(scene, {}).uvs[0][1] == Vec2{0.6f, 0.1f});
    addSurface(scene, Surface(scene.surfaces[0]), grey());
    CHECK(sharedBlocks(scene, layOut(scene, {.size = 64}), 1) == 0);
    CHECK(sharedBlocks(scene, layOut(scene, {UvMode::Keep, 64}), 1) > 0);
    CHECK_THAT(errorOf([] { layOut(smallRoom(), {UvMode::Keep}); }), Contains("no TEXCOORD_1"));
}

/// Adds a level rectangle from `low` to `high` in x and z, which takes the atlas from `uvLow` to `uvHigh`.
void addTile(Scene& scene, float height, Vec2 low, Vec2 high, Vec2 uvLow, Vec2 uvHigh) {
    Surface tile = quad({low.x, height, low.y}, {0, 0, high.y - low.y}, {high.x - low.x, 0, 0});
    std::vector<Vec2> uvs;
    for (const Vec3 corner : tile.positions)
        uvs.push_back({corner.x == low.x ? uvLow.x : uvHigh.x, corner.z == low.y ? uvLow.y : uvHigh.y});
    tile.uvs.push_back(uvs);
    addSurface(scene, tile, grey());
}

/// Two floors, one above the other, whose charts end at u = `end` and start at u = `start`.
Scene twoFloors(float end, float start) {
    Scene scene;
    addTile(scene, 0, {0, 0}, {1, 1}, {0.125f, 0.125f}, {end, 0.875f});
    addTile(scene, 3, {0, 0}, {1, 1}, {start, 0.125f}, {0.875f, 0.875f});
    return scene;
}

bool autoKeeps(const Scene& scene, int size) {
    return layOut(scene, {.size = size}).uvs == layOut(scene, {UvMode::Keep, size}).uvs;
}

std::string warningsOf(const Scene& scene, const LayoutSettings& settings) {
    Journal journal;
    layOutAtlas(scene, settings, journal);
    std::string all;
    for (const std::string& warning : journal.warnings()) all += warning;
    return all;
}

TEST_CASE("gutters that are too narrow for the size are repacked, or kept with a warning that gives a size") {
    // The gap is centred on the border of two texels, so it must be one texel wide: 1 / 200 is that from a size of 200.
    const Scene scene = twoFloors(0.4975f, 0.5025f);
    CHECK(sharedBlocks(scene, layOut(scene, {UvMode::Keep, 64}), 1) > 0);
    CHECK(sharedBlocks(scene, layOut(scene, {.size = 64}), 1) == 0);
    CHECK(warningsOf(scene, {.size = 64}).empty());
    // Both columns beside the gap, over the 48 rows of the charts and one more at each end.
    CHECK_THAT(warningsOf(scene, {UvMode::Keep, 64}),
               Contains("gutters") && Contains("share 100 texels") && Contains("256 would do"));
    CHECK(autoKeeps(scene, 256));
    CHECK(warningsOf(scene, {UvMode::Keep, 256}).empty());
    CHECK_THAT(warningsOf(twoFloors(0.5f, 0.5f), {UvMode::Keep, 64}), Contains("no size would do"));
}

TEST_CASE("gutters are judged as the texels' centres say, for any gap and size") {
    Random random(1);
    int kept = 0;
    for (int trial = 0; trial < 40; ++trial) {
        const int size = 16 + int(random.below(150));
        // In texels, with centres at whole numbers, and clear of them.
        const int middle = size / 2;
        const float end = float(middle) + random.uniform(0.05f, 0.45f);
        const float start = float(middle + int(random.below(4))) + random.uniform(0.55f, 0.95f);
        const bool apart = std::ceil(end) < std::floor(start);
        CHECK(autoKeeps(twoFloors((end + 0.5f) / float(size), (start + 0.5f) / float(size)), size) == apart);
        kept += apart;
    }
    CHECK((kept > 10 && kept < 30));
}

TEST_CASE("gutters are not needed between islands that continue each other in space") {
    for (const float step : {0.0f, 0.05f}) {
        // The second tile meets the first in the middle of an edge, and the third meets the second at its corners.
        Scene scene;
        addTile(scene, 0, {1, 1}, {4, 9}, {0.1f, 0.1f}, {0.4f, 0.9f});
        addTile(scene, step, {4, 3}, {6, 5}, {0.4f, 0.3f}, {0.6f, 0.5f});
        addTile(scene, step, {6, 3}, {9, 5}, {0.6f, 0.3f}, {0.9f, 0.5f});
        CHECK(autoKeeps(scene, 64) == (step == 0));
        CHECK(warningsOf(scene, {UvMode::Keep, 64}).empty() == (step == 0));
    }
}

TEST_CASE("gutters of a generated atlas are sound at its own size, and not at a quarter of it") {
    Scene scene = mixedScene();
    const AtlasLayout layout = layOut(scene, {.size = 128});
    for (size_t index = 0; index < scene.surfaces.size(); ++index) {
        Surface soup{.node = scene.surfaces[index].node, .uvs = {{}, layout.uvs[index]}};
        for (const Triangle& triangle : scene.surfaces[index].triangles) {
            const auto first = uint32_t(soup.positions.size());
            soup.triangles.push_back({first, first + 1, first + 2});
            for (const uint32_t vertex : triangle) soup.positions.push_back(scene.surfaces[index].positions[vertex]);
        }
        scene.surfaces[index] = soup;
    }
    CHECK(layOut(scene, {.size = 128}).uvs == layout.uvs);
    CHECK_FALSE(autoKeeps(scene, 32));
}

TEST_CASE("gutters that cannot be repacked at the size are a warning, not an error") {
    Scene scene;
    for (int i = 0; i < 100; ++i) {
        const int row = i / 10;
        const Vec2 corner = Vec2{float(i % 10), float(row)} * 0.1f;
        addTile(scene, float(i), {0, 0}, {1, 1}, corner, corner + Vec2{0.09f, 0.09f});
    }
    CHECK_THAT(warningsOf(scene, {.size = 16}), Contains("gutters") && Contains("would do"));
}

TEST_CASE("thousands of tiny meshes each get texels, or an error with the size that holds them") {
    Scene scene;
    for (int i = 0; i < 3000; ++i) addSurface(scene, floorAt(float(i) * 0.01f, i == 0 ? 50 : 0.001f), grey());
    CHECK_THAT(errorOf([&] { layOut(scene, {.size = 64}); }), Contains("3000 charts") && Contains("128 would hold"));
    const AtlasLayout layout = layOut(scene, {.size = 128});
    const TexelSampler sampler(scene, layout);
    std::vector<int> texels(3000);
    for (size_t tile = 0; tile < sampler.tileCount(); ++tile) {
        for (const TexelPoints& texel : sampler.sample(tile)) ++texels[texel.points[0].surface];
    }
    CHECK(std::ranges::min(texels) == 4);
    CHECK(layOut(scene, {.size = 128}).uvs == layout.uvs);
}

}  // namespace
}  // namespace bake::test
