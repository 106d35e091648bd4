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
                    shared += owner >= 0 && owner != chart, owner = chart;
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
    scene.nodes[1].marks.lightmapScale = 2, scene.nodes[2].marks.occluderOnly = true;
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
