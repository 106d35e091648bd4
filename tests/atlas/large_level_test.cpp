// Pages, padding, shared meshes, and places that are kept from an earlier layout.
#include <map>
#include <set>

#include "bake/atlas/chart.h"
#include "bake/atlas/seams.h"
#include "bake/atlas/unwrap.h"
#include "bake/gltf/lightmap_places.h"
#include "support/instanced_level.h"

namespace bake::test {
namespace {

struct Laid {
    Document document;
    Scene scene;
    AtlasLayout layout;
    std::vector<std::string> warnings;

    Laid(Document source, LayoutSettings settings, bool share = false)
        : document(std::move(source)), scene(sceneOf(document)) {
        if (share) settings.meshOfNode = meshOfEachNode(document);
        Journal journal;
        layout = layOutAtlas(scene, settings, journal);
        warnings = journal.warnings();
    }

    /// Through the bytes of its scene.glb.
    EarlierAtlas written() {
        setLightmapUvs(document, scene, layout.uvs, layout.pages, layout.sharedMeshes);
        document = reloaded(document);
        const Scene baked = sceneOf(document);
        return {baked, readLightmapPlaces(document, baked, layout.pageCount), layout.size, layout.pageCount,
                layout.padding};
    }

    double densityOf(size_t surface) const {
        return layout.size * std::sqrt(flatArea(layout.uvs[surface]) / areaOf(scene.surfaces[surface]));
    }

    /// By brute force: the blocks that lie within the padding of lookups in two charts, and the lookups that leave the
    /// page.
    int clashes(int block = 1) const {
        std::vector<Grid<size_t>> owners(size_t(layout.pageCount), {layout.size, layout.size});
        int count = 0;
        const auto claim = [&](Grid<size_t>& page, Vec2 uv, size_t chart) {
            const int left = int(std::floor(uv.x * float(layout.size) - 0.5f));
            const int top = int(std::floor(uv.y * float(layout.size) - 0.5f));
            for (int y = top - layout.padding; y <= top + 1 + layout.padding; ++y) {
                for (int x = left - layout.padding; x <= left + 1 + layout.padding; ++x) {
                    const size_t owner = page.contains(x, y) ? std::exchange(page.at(x / block, y / block), chart) : 1;
                    count += owner != 0 && owner != chart ? 1 : 0;
                }
            }
        };
        size_t firstChart = 2;
        for (size_t surface = 0; surface < layout.uvs.size(); ++surface) {
            const std::vector<uint32_t> charts = islandLabels(scene.surfaces[surface], layout.uvs[surface]);
            for (size_t t = 0; t < charts.size(); ++t) {
                const FlatTriangle uvs = triangleAt(layout.uvs[surface], t);
                if (signedArea(uvs) == 0) continue;
                Grid<size_t>& page = owners[size_t(layout.pageOf(surface, t))];
                for (const Vec2 corner : uvs) claim(page, corner, firstChart + charts[t]);
                for (uint32_t i = 0; i < 30; ++i) {
                    const Vec2 inside = interpolate(uvs[0], uvs[1], uvs[2], uniformBarycentrics(latticePoint(i, 30)));
                    claim(page, inside, firstChart + charts[t]);
                }
            }
            firstChart += charts.size();
        }
        return count;
    }
};

Json& nodeNamed(Document& document, const std::string& name) {
    std::vector<Json>& nodes = document.gltf().json.at("nodes").editItems();
    const auto found = std::ranges::find(nodes, name, [](const Json& node) { return node["name"].text(); });
    REQUIRE(found != nodes.end());
    return *found;
}

/// The names of the nodes whose triangles do not all have the same place in both.
std::set<std::string> movedNodes(const Laid& before, const Laid& after) {
    std::set<std::string> names;
    const auto near = [&](Vec2 a, Vec2 b) { return length(a - b) * float(before.layout.size) < 1e-3f; };
    for (size_t surface = 0; surface < before.layout.uvs.size(); ++surface) {
        if (!std::ranges::equal(before.layout.uvs[surface], after.layout.uvs[surface], near) ||
            before.layout.pages[surface] != after.layout.pages[surface])
            names.insert(before.scene.nodes[before.scene.surfaces[surface].node].name);
    }
    return names;
}

TEST_CASE("pages hold a level at its density, with each prop on one, and no chart in another's padding") {
    const auto [block, padding] = GENERATE(std::pair(1, 0), std::pair(1, 2), std::pair(4, 1));
    const Laid whole(instancedLevel(9), {.texelsPerMetre = 24});
    const Laid paged(instancedLevel(9), {.texelsPerMetre = 24, .blockSize = block, .pageSize = 64, .padding = padding});
    CHECK(paged.layout.size == 64);
    CHECK(paged.layout.pageCount > 2);
    CHECK(paged.clashes(block) == 0);
    CHECK(paged.warnings.empty());
    const auto pagesOf = [&](size_t surface) {
        return std::set(paged.layout.pages[surface].begin(), paged.layout.pages[surface].end()).size();
    };
    // The slab is 72 texels wide.
    CHECK(pagesOf(0) > 1);
    for (size_t surface = 0; surface < paged.scene.surfaces.size(); ++surface) {
        CHECK(paged.densityOf(surface) == Approx(whole.densityOf(surface)).epsilon(0.05));
        if (surface > 0) CHECK(pagesOf(surface) == 1);
    }
}

TEST_CASE("the texels per metre are those of most of the detail's area, also in an atlas that is kept") {
    Scene scene;
    for (const float side : {1.0f, 4.0f, 2.0f, 100.0f}) addSurface(scene, floorAt(side, side), grey());
    scene.nodes[3].marks.lightmapScale = 0.1f;
    // Each floor fills a quarter of an atlas of 64, so the one that is 4 m wide has 8 texels per metre.
    for (size_t index = 0; index < 4; ++index) {
        Surface& floor = scene.surfaces[index];
        const Vec2 corner{index % 2 == 0 ? 0.0f : 0.5f, index < 2 ? 0.0f : 0.5f};
        floor.uvs.resize(2);
        for (const Vec3 position : floor.positions)
            floor.uvs[1].push_back(corner + Vec2{position.x > 0 ? 0.5f : 0, position.z > 0 ? 0.5f : 0});
    }
    Journal journal;
    layOutAtlas(scene, {.mode = UvMode::Keep, .size = 64}, journal);
    const std::map<std::string, double> counts(journal.counts().begin(), journal.counts().end());
    CHECK(counts.at("texels_per_metre") == Approx(8));
}

TEST_CASE("a seam between two pages is found, with the page of each side") {
    const Laid laid(documentOf(gridSurface(1, 2,
                                           [](Vec2 uv) {
                                               return Vec3{2 * uv.y, 0, uv.x};
                                           })),
                    {.texelsPerMetre = 20, .pageSize = 32});
    REQUIRE(laid.layout.pageCount == 2);
    const std::vector<SeamPoint> seams = findSeams(laid.scene, laid.layout, Obstacles(laid.scene));
    CHECK(seams.size() >= 20);
    for (const SeamPoint& point : seams) CHECK(point.here.page + point.there.page == 1);
}

TEST_CASE("a triangle that is longer than a page shrinks to fit, with a warning") {
    const Laid laid(documentOf(floorAt(0, 10)), {.texelsPerMetre = 10, .pageSize = 32});
    CHECK(laid.clashes() == 0);
    REQUIRE(laid.warnings.size() == 1);
    CHECK_THAT(laid.warnings[0], Contains("longer than a page") && Contains("31%"));
}

TEST_CASE("instances of any size and handedness share a mesh, and their charts stay apart") {
    const LayoutSettings settings =
        GENERATE(LayoutSettings{.texelsPerMetre = 16, .pageSize = 96}, LayoutSettings{.size = 192, .padding = 1});
    Laid laid(instancedLevel(16), settings, true);
    CHECK(laid.clashes() == 0);
    CHECK(laid.warnings.empty());
    // Every ball is as dense as the first, whatever its size.
    for (size_t ball = 4; ball <= 16; ball += 2) CHECK(laid.densityOf(ball) == Approx(laid.densityOf(2)).epsilon(0.15));

    const EarlierAtlas read = laid.written();
    CHECK(laid.document.gltf().json["meshes"].size() == 3);
    REQUIRE(read.scene.surfaces.size() == laid.scene.surfaces.size());
    float worst = 0;
    for (size_t index = 0; index < read.scene.surfaces.size(); ++index) {
        const Surface& surface = read.scene.surfaces[index];
        CHECK(read.places[index].page == laid.layout.pageOf(index, 0));
        for (size_t corner = 0; corner < 3 * surface.triangles.size(); ++corner) {
            const Vec2 uv = read.places[index](surface.uvs[1][surface.triangles[corner / 3][corner % 3]]);
            worst = std::max(worst, length(uv - laid.layout.uvs[index][corner]));
        }
    }
    CHECK(worst < 1e-6);
    // Four numbers of at most five decimals, and a page.
    CHECK(nodeNamed(laid.document, "prop3")["extras"]["bake_lightmap"].dump(false).size() <= 4 * 8 + 3);
}

TEST_CASE("an instance that is larger than a page gets a mesh of its own, with a warning") {
    Document level = instancedLevel(8);
    nodeNamed(level, "prop2").at("scale") = Vec3::all(5);
    Laid laid(std::move(level), {.texelsPerMetre = 12, .pageSize = 64}, true);
    CHECK(laid.clashes() == 0);
    REQUIRE(laid.warnings.size() == 1);
    CHECK_THAT(laid.warnings[0], Contains("prop2"));
    laid.written();
    CHECK(laid.document.gltf().json["meshes"].size() == 4);
}

TEST_CASE("after an edit only the prop that changed its shape has a new place") {
    const bool share = GENERATE(false, true);
    LayoutSettings settings =
        GENERATE(LayoutSettings{.size = 128}, LayoutSettings{.texelsPerMetre = 16, .pageSize = 64, .padding = 1},
                 LayoutSettings{.size = 128, .blockSize = 4});
    CAPTURE(share, settings.pageSize, settings.blockSize);
    Laid before(instancedLevel(9), settings, share);
    const EarlierAtlas earlier = before.written();

    Document edited = instancedLevel(9);
    nodeNamed(edited, "prop2").at("scale") = Vec3::all(1.1f);
    nodeNamed(edited, "prop6").at("translation") = Vec3{0.1f, 0.8f, 0.2f};
    nodeNamed(edited, "prop6").at("rotation") = Json::array({0.0, 0.6, 0.0, 0.8});
    settings.earlier = &earlier;
    const Laid after(std::move(edited), settings, share);
    std::set<std::string> moved = movedNodes(before, after);
    moved.erase("prop2");
    CHECK(moved.empty());
    CHECK(after.warnings.empty());
    CHECK(after.clashes(settings.blockSize) == 0);
    CHECK(after.densityOf(3) > 0.7 * before.densityOf(3));
}

TEST_CASE("an earlier atlas that cannot be followed is a warning, and the layout is a fresh one") {
    const EarlierAtlas earlier = Laid(instancedLevel(4), {.texelsPerMetre = 8, .pageSize = 64}).written();
    auto [settings, reason] = GENERATE(std::pair(LayoutSettings{.size = 96}, "size of 64"),
                                       std::pair(LayoutSettings{.size = 64, .padding = 1}, "padding"),
                                       std::pair(LayoutSettings{.texelsPerMetre = 24, .pageSize = 64}, "density"));
    const Laid fresh(instancedLevel(4), settings);
    settings.earlier = &earlier;
    const Laid after(instancedLevel(4), settings);
    REQUIRE(after.warnings.size() == 1);
    CHECK_THAT(after.warnings[0], Contains(reason));
    CHECK(movedNodes(fresh, after).empty());
}

}  // namespace
}  // namespace bake::test
