// Double-sided surfaces, and texels that follow need.
#include <map>

#include "bake/atlas/chart.h"
#include "bake/gltf/cone_attribute.h"
#include "bake/gltf/patch.h"
#include "bake/occlusion/cones.h"
#include "bake/roles/roles.h"
#include "bake/runtime/probe_lighting.h"
#include "roles/levels.h"
#include "support/process.h"

namespace bake::test {
namespace {

size_t trianglesOf(const Scene& scene) {
    size_t count = 0;
    for (const Surface& surface : scene.surfaces) count += surface.triangles.size();
    return count;
}

double texelsPerMetreOn(const Scene& scene, uint32_t surface) {
    Journal journal;
    const AtlasLayout layout = layOutAtlas(scene, {.size = 256}, journal);
    double most = 0;
    for (uint32_t triangle = 0; triangle < scene.surfaces[surface].triangles.size(); ++triangle) {
        const double flat = std::abs(signedArea(triangleAt(layout.uvs[surface], triangle)));
        most = std::max(most, 256 * std::sqrt(2 * flat / length(areaNormal(scene.surfaces[surface], triangle))));
    }
    return most;
}

TEST_CASE("a double-sided cube has the lamp's light inside and the sun's outside, whichever way it faces") {
    const Facing facing = GENERATE(Facing::Outward, Facing::Inward);
    const float candela = GENERATE(0.0f, 4 * kPi);
    Scene scene;
    addSurface(scene, box({-2, -2, -2}, {2, 2, 2}, facing), doubleSided(named("cube", matte({}))));
    addSun(scene, {0, -1, 0}, 3 * kPi);
    if (candela > 0) addLight(scene, {.intensity = Vec3::all(candela)});
    const Baked baked(Prepared(scene).scene, {.size = 96, .settings = kQuick.settings});
    CHECK(lightSeen(baked, "cube", {0, 3, 0.1f}, {0, -1, 0}) == Approx(3).epsilon(0.01));
    CHECK(lightSeen(baked, "cube", {}, {0, 1, 0.01f}) == Approx(candela / kPi / 4).epsilon(0.03));
}

TEST_CASE("a closed prop that is double-sided gains no triangle and loses no texel, also inside out") {
    const auto propped = [](bool twoSided, Facing facing) {
        Scene scene = yard();
        Material material = named("crate");
        material.doubleSided = twoSided;
        addSurface(scene, box({2, 0.2f, 2}, {2.5f, 0.7f, 2.5f}, facing), material);
        return Prepared(scene).scene;
    };
    const Scene right = propped(false, Facing::Outward);
    const Scene scene = propped(true, GENERATE(Facing::Outward, Facing::Inward));
    CHECK(trianglesOf(scene) == trianglesOf(right));
    CHECK(texelsPerMetreOn(scene, 2) == Approx(texelsPerMetreOn(right, 2)).epsilon(0.1));
    CHECK(lightSeen(Baked(scene, kQuick), "crate", {2.2f, 1, 2.3f}, {0, -1, 0}) == Approx(1).epsilon(0.02));
}

TEST_CASE("both sides of a glowing sheet switch as one light") {
    Scene scene = yard();
    addSurface(scene, floorAt(2, 1), doubleSided(named("sign", matte({}, {1, 1, 1}))));
    append(scene.surfaces[2], box({2, 0.2f, 2}, {2.5f, 0.7f, 2.5f}));
    const Prepared prepared(scene);
    REQUIRE(prepared.scene.surfaces.size() == 4);
    CHECK(assignLayers(prepared.scene, {.dynamic = {"sign"}}, false).names == std::vector<std::string>{"sign"});
}

TEST_CASE("with a kept atlas, a sheet stays one face") {
    Scene scene = yard();
    addSurface(scene, floorAt(2, 1), doubleSided(named("sheet")));
    const Prepared prepared(scene, {.keepsUvs = true});
    CHECK(trianglesOf(prepared.scene) == trianglesOf(scene));
    CHECK(prepared.decisions() == std::vector<std::string>{"sheet: one-lightmap"});
}

TEST_CASE("a cone describes the open side, and follows when that side is turned") {
    const ConeSpace space = GENERATE(ConeSpace::Object, ConeSpace::Tangent);
    const auto conesOnCrate = [&](Facing facing) {
        Scene scene;
        addSurface(scene, box({0, 0, 0}, {1, 1, 1}, facing), doubleSided(named("crate")));
        addSurface(scene, box({1.1f, -9, -9}, {2, 9, 9}), named("wall"));
        Document document = toDocument(scene);
        addMissingTangents(document);
        scene = sceneOf(document);
        Journal journal;
        assignRoles(scene, journal);
        findOpenSides(scene, journal);
        setVertexCones(document, scene, bakeVertexCones(scene, {.maxDistance = 5, .rays = 4}, journal),
                       {.space = space});
        const Surface crate = Prepared(std::move(document)).scene.surfaces[0];
        Vec3 onTop;
        for (size_t i = 0; i < crate.cones.size(); ++i)
            onTop += crate.normals[i].y > 0.9f ? crate.cones[i].axis : Vec3{};
        return normalize(onTop);
    };
    const Vec3 right = conesOnCrate(Facing::Outward);
    CHECK(right.x < -0.2f);
    CHECK(dot(conesOnCrate(Facing::Inward), right) > 0.99f);
}

TEST_CASE("wide ground is split without cracks, keeps its textures in place, and still takes a shadow") {
    Scene scene;
    addSurface(scene, floorAt(0, 1000), named("floor", matte({})));
    addSurface(scene, box({98, 0, 48}, {102, 3, 52}), named("hut", matte({})));
    addSurface(scene, floorAt(4, 1), doubleSided(named("flag", matte({}))));
    addSun(scene, {1, -1, 0}, kPi * std::sqrt(2.0f));
    const Prepared prepared(scene);
    const Surface& ground = prepared.scene.surfaces[0];
    CHECK(areaOf(ground) == Approx(1e6));
    std::map<std::pair<uint32_t, uint32_t>, int> users;
    for (const Triangle& triangle : ground.triangles) {
        for (size_t i = 0; i < 3; ++i) ++users[std::minmax(triangle[i], triangle[(i + 1) % 3])];
    }
    double rim = 0;
    for (const auto& [edge, count] : users)
        rim += count == 1 ? length(ground.positions[edge.first] - ground.positions[edge.second]) : 0;
    CHECK(rim == Approx(4000));
    const Surface& whole = scene.surfaces[0];
    float worst = 0;
    for (size_t i = 0; i < ground.positions.size(); ++i) {
        const Vec3 expected = whole.positions[0] + (whole.positions[1] - whole.positions[0]) * ground.uvs[0][i].x +
                              (whole.positions[2] - whole.positions[0]) * ground.uvs[0][i].y;
        worst = std::max(worst, length(ground.positions[i] - expected));
    }
    CHECK(worst < 1e-3f);

    const Baked baked(prepared.scene, {.size = 192, .settings = {.samples = 2, .bounces = 0}});
    CHECK(lightOnFloor(baked, 104.3f, 50) < 0.05f);
    CHECK(lightOnFloor(baked, 105.7f, 50) == Approx(1).epsilon(0.05));
    const TempFolder folder;
    CHECK(askJudge("validate_gltf.js", {writeFile(folder / "scene.glb", encodeGlb(prepared.document))}).empty());
}

TEST_CASE("what is buried, or has nothing to shadow it, gets fewer texels") {
    Scene scene = yard();
    addSurface(scene, box({-3, -2, -3}, {3, -0.01f, 3}), named("rock"));
    addSurface(scene, floorAt(-1, 5), named("buried"));
    addSurface(scene, quad({-3, 0, 9}, {6, 0, 0}, {0, 4, 0}), named("facade"));
    const Scene prepared = Prepared(scene).scene;
    const double usual = texelsPerMetreOn(prepared, 0);
    CHECK(texelsPerMetreOn(prepared, 3) < usual / 10);
    CHECK(texelsPerMetreOn(prepared, 4) == Approx(usual / 4).epsilon(0.1));
}

TEST_CASE("probes give nothing through a wall, whatever its material's sides") {
    Scene scene;
    Material material = named("hut");
    material.doubleSided = GENERATE(false, true);
    const float thickness = GENERATE(0.05f, 0.8f);
    addSurface(scene, floorAt(0, 10.4f), named("floor"));
    Surface hut = box({-2 - thickness, -0.1f, -2 - thickness}, {2 + thickness, 3.2f, 2 + thickness});
    append(hut, box({-2, 0.01f, -2}, {2, 3, 2}, Facing::Inward));
    addSurface(scene, hut, material);
    addSun(scene, {-1, -1, 0}, 0.01f);
    BakeOptions options = kQuick;
    options.sky = skyOf(16, [](Vec3) { return Vec3::all(1); });
    options.settings.samples = 4;
    options.settings.probeSpacing = 1;
    const Baked baked(Prepared(scene).scene, options);
    const ProbeGrid grid = parseProbes(probesJson(baked.maps.probes), probesBinary(baked.maps.probes));
    Random random(1);
    float brightestInside = 0, dimmestOutside = 1;
    for (int i = 0; i < 200; ++i) {
        const float y = random.uniform(0.2f, 2.8f);
        const float z = random.uniform(-1.9f, 1.9f);
        brightestInside = std::max(brightestInside, sampleProbes(grid, {1.9f, y, z})[0].y);
        dimmestOutside = std::min(dimmestOutside, sampleProbes(grid, {2.1f + thickness, y, z})[0].y);
    }
    CHECK(brightestInside < 0.02f);
    CHECK(dimmestOutside > 0.4f);
}

TEST_CASE("a probe's free distances survive their text, and damaged text is refused") {
    Random random(3);
    FreeDistances map;
    for (uint8_t& texel : map.texels) texel = uint8_t(random.below(256));
    CHECK(FreeDistances::parse(map.text()) == map);
    CHECK(FreeDistances::parse("") == FreeDistances());
    CHECK_THAT(errorOf([&] { FreeDistances::parse(map.text().substr(1)); }), Contains("128 hexadecimal"));
    CHECK_THAT(errorOf([&] { FreeDistances::parse("x" + map.text().substr(1)); }), Contains("128 hexadecimal"));
}

}  // namespace
}  // namespace bake::test
