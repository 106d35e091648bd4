#include "bake/core/sampling.h"
#include "bake/format/octahedral.h"
#include "bake/image/texel_codec.h"
#include "bake/reflections/placement.h"
#include "bake/reflections/tile_filter.h"
#include "reflections/levels.h"

namespace bake::test {
namespace {

std::vector<ReflectionProbe> place(const Scene& scene, Journal& journal, size_t most = kMaxReflectionProbes) {
    return placeReflectionProbes(Obstacles(scene), layOutAtlas(scene, {.size = 128}, journal), most, journal);
}

/// Of the probes that reach a point, the one that hides the others; or their number.
size_t firstAt(std::span<const ReflectionProbe> probes, Vec3 point) {
    const auto reaches = [&](const ReflectionProbe& probe) {
        const Vec3 own = probe.toOwnAxes(point - probe.centre);
        return min(max(own, probe.reach.low), probe.reach.high) == own;
    };
    return size_t(std::ranges::find_if(probes, reaches) - probes.begin());
}

void addProbeNode(Scene& scene, const std::string& name, Vec3 position) {
    scene.nodes.push_back({name});
    scene.nodes.back().worldFromNode.columns[3] = {position.x, position.y, position.z, 1};
}

TEST_CASE("each room gets one probe whose box is the room, however the level is turned and furnished") {
    for (const float yaw : {0.0f, 0.5f}) {
        const ReflectionProbe turn{.yaw = yaw};
        Scene scene = roomsInARow(std::vector(3, grey()), 0.5f);
        addSurface(scene, box({0.6f, 0, 0.6f}, {1.8f, 0.8f, 2.2f}), grey());
        addSurface(scene, sphere({6.5f, 1, 2}, 0.6f, 8), grey());
        for (Surface& surface : scene.surfaces) {
            for (Vec3& position : surface.positions) position = turn.toWorldAxes(position);
            for (Vec3& normal : surface.normals) normal = turn.toWorldAxes(normal);
        }
        Journal journal;
        const std::vector<ReflectionProbe> probes = place(scene, journal);
        REQUIRE(probes.size() == 3);
        for (const float x : {0.0f, 4.5f, 9.0f}) {
            const size_t index = firstAt(probes, turn.toWorldAxes({x + 2, 1, 2}));
            REQUIRE(index < 3);
            const ReflectionProbe& probe = probes[index];
            CHECK(length(probe.centre + probe.toWorldAxes(probe.walls.low) - turn.toWorldAxes({x, 0, 0})) < 0.02);
            CHECK(length(probe.walls.size() - Vec3{4, 3, 4}) < 0.02);
        }
        // The doorways lie in neither room.
        for (const float x : {4.1f, 4.4f, 8.6f, 8.9f}) CHECK(firstAt(probes, turn.toWorldAxes({x, 1, 2})) < 3);
        CHECK(place(scene, journal, 2).size() == 2);
    }
}

TEST_CASE("walls with no thickness part rooms too, however many they are and however wide their doors") {
    for (size_t index = 0; index < 12; ++index) {
        const size_t rooms = 2 + index / 3;
        const float door = 0.8f + 0.7f * float(index % 3);
        INFO(rooms << " rooms, with doors of " << door);
        Journal journal;
        const std::vector<ReflectionProbe> probes =
            place(roomsInARow(std::vector(rooms, grey()), 0, grey(), door), journal);
        CHECK(probes.size() == rooms);
        for (const ReflectionProbe& probe : probes) CHECK(length(probe.walls.size() - Vec3{4, 3, 4}) < 0.02);
    }
}

TEST_CASE("a column is no wall, wherever it stands") {
    Random random(1);
    for (int trial = 0; trial < 12; ++trial) {
        Scene scene = roomsInARow(std::vector(1, grey()), 0);
        const Vec3 foot{random.uniform(1, 3), 0, random.uniform(1, 3)};
        const auto onColumn = [&](Vec2 uv) {
            return foot + Vec3{0.2f * std::sin(2 * kPi * uv.x), 3 * uv.y, 0.2f * std::cos(2 * kPi * uv.x)};
        };
        addSurface(scene, gridSurface(24, 1, onColumn), grey());
        Journal journal;
        const std::vector<ReflectionProbe> probes = place(scene, journal);
        REQUIRE(probes.size() == 1);
        CHECK(length(probes[0].walls.size() - Vec3{4, 3, 4}) < 0.02);
    }
}

TEST_CASE("a hut's probe hides that of its yard") {
    Scene scene = roomsInARow(std::vector(1, grey()), 0);
    addSurface(scene, box({-0.2f, -0.1f, -0.2f}, {4.2f, 3.2f, 4.2f}), grey());
    addSurface(scene, box({-8, -0.05f, -8}, {12, 9, 12}, Facing::Inward), grey());
    Journal journal;
    const std::vector<ReflectionProbe> probes = place(scene, journal);
    const size_t inside = firstAt(probes, {1, 1, 1});
    const size_t outside = firstAt(probes, {-4, 1, 1});
    REQUIRE(std::max(inside, outside) < probes.size());
    CHECK(length(probes[inside].walls.size() - Vec3{4, 3, 4}) < 0.02);
    CHECK(outside != inside);
}

TEST_CASE("nodes place probes by hand, share a room between them, and are warned of when buried") {
    Scene scene = roomsInARow(std::vector(2, grey()), 0.2f);
    addSurface(scene, box({5, 0, 0.5f}, {6, 1, 1.5f}), grey());
    addProbeNode(scene, "reflection_probe", {1, 1, 1});
    addProbeNode(scene, "ReflectionProbe.001", {1, 1, 3});
    addProbeNode(scene, "reflection_probe_lost", {5.5f, 0.5f, 1});
    Journal journal;
    const std::vector<ReflectionProbe> probes = place(scene, journal);
    REQUIRE(probes.size() == 2);
    CHECK(probes.at(firstAt(probes, {3, 2, 1.8f})).centre == Vec3{1, 1, 1});
    CHECK(probes.at(firstAt(probes, {3, 2, 2.2f})).centre == Vec3{1, 1, 3});
    REQUIRE(journal.warnings().size() == 1);
    CHECK_THAT(journal.warnings()[0], Contains("reflection_probe_lost"));
}

TEST_CASE("each mip is the GGX convolution of the map, also across its edges") {
    // The patch lies on a fold of the map.
    const auto radiance = [](Vec3 d) {
        return labelled(d) + Vec3::all(20 * std::exp(60 * (0.6f * d.x - 0.8f * d.z - 1)));
    };
    Image map(kReflectionMapSide, kReflectionMapSide);
    for (int y = 0; y < map.height; ++y) {
        for (int x = 0; x < map.width; ++x)
            map.at(x, y) = radiance(decodeOctahedral(Vec2{float(x) + 0.5f, float(y) + 0.5f} / kReflectionMapSide));
    }
    const TileMips mips = TileFilter().filter(map);
    for (int mip = 0; mip < kReflectionMips; ++mip) {
        const float alpha = square(roughnessOfReflectionMip(mip));
        std::vector<Vec3> got;
        std::vector<Vec3> wanted;
        for (uint32_t i = 0; i < 300; ++i) {
            const Frame frame = Frame::around(uniformDirection(latticePoint(i, 300), -1));
            Vec3 sum;
            float weight = 0;
            for (uint32_t j = 0; j < 2000; ++j) {
                const Vec2 u = latticePoint(j, 2000);
                const Vec3 half = directionAt(std::sqrt((1 - u.x) / (1 + (square(alpha) - 1) * u.x)), u.y);
                const Vec3 light = half * (2 * half.z) - Vec3{0, 0, 1};
                sum += radiance(frame.toWorld(light)) * saturate(light.z);
                weight += saturate(light.z);
            }
            wanted.push_back(sum / weight);
            got.push_back(bilinear(mips[size_t(mip)], encodeOctahedral(frame.z) * 0.875f + Vec2{0.0625f, 0.0625f}));
        }
        INFO("mip " << mip);
        // The last is only seven texels across, and bilinear filtering rounds off the patch's peak.
        CHECK(relativeError(got, wanted) < (mip < 4 ? 0.025 : 0.06));
    }
}

TEST_CASE("white metal, paint and glass vanish from a probe in a furnace") {
    Scene scene;
    addSurface(scene, floorAt(0, 6), matte({1, 1, 1}));
    addSurface(scene, sphere({2, 1, 0}, 0.9f, 12), {.metallic = 1, .roughness = 0});
    addSurface(scene, sphere({-2, 1, 0}, 0.9f, 12), {.metallic = 1, .roughness = 0.5f});
    addSurface(scene, quad({-1, 0, -1}, {2, 0, 0}, {0, 2, 0}),
               {.baseColor = {1, 1, 1, 0.5f}, .metallic = 0, .alphaMode = AlphaMode::Blend});
    addProbeNode(scene, "reflection_probe", {0, 1, 0});
    const Reflections baked =
        bakeWithReflections(scene, {.sky = Image(8, 4, Vec3::all(3)), .layout = {.size = 128}}).reflections;
    REQUIRE(baked.tileCount() == 1);
    const ReflectionTile& tile = baked.probes[0].tiles[0];
    for (const Vec3 face : tile.seen) CHECK(relativeError(face, Vec3::all(3)) < 0.08);
    std::vector<Vec3> texels;
    for (const Vec4 texel : decodeTexels(baked.texture, 0)) texels.push_back(texel.xyz() * (baked.scale * tile.range));
    CHECK(relativeError(texels, std::vector(texels.size(), Vec3::all(3))) < 0.05);
}

// A lamp of intensity I at the centre of a sphere of radius 1 and albedo a gives it the radiance a I / (pi (1 - a)).
TEST_CASE("a probe holds what a lamp lights and not the lamp, whether its direct light is baked or not") {
    Scene scene;
    Surface shell = sphere({}, 1, 16);
    for (Triangle& triangle : shell.triangles) std::swap(triangle[1], triangle[2]);
    for (Vec3& normal : shell.normals) normal = -normal;
    addSurface(scene, shell, matte(Vec3::all(0.8f)));
    addLight(scene, {.name = "lamp", .intensity = Vec3::all(kPi)});
    addProbeNode(scene, "reflection_probe", {0, -0.5f, 0});
    for (const bool realtime : {false, true}) {
        const LayerPatterns patterns{realtime ? std::vector<std::string>() : std::vector<std::string>{"lamp"},
                                     realtime ? std::vector<std::string>{"lamp"} : std::vector<std::string>()};
        const Reflections baked = bakeWithReflections(scene, {.patterns = patterns}).reflections;
        REQUIRE(baked.tileCount() == 1);
        const ReflectionTile& tile = baked.probes[0].tiles[0];
        CHECK(tile.layer == (realtime ? 0 : 1));
        for (const Vec3 face : tile.seen) CHECK(relativeError(face, Vec3::all(4)) < 0.05);
        CHECK(tile.range < 4.6);
        CHECK(tile.direct[1].x == Approx(realtime ? 0 : 4).margin(0.01));
    }
}

// A ball of radiance L and angular radius a gives a surface that faces it L sin^2 a.
TEST_CASE("a glow is in a probe once, whether or not it casts a shadow") {
    for (const bool blocks : {true, false}) {
        Scene scene;
        addSurface(scene, floorAt(0, 4), matte({}));
        addSurface(scene, sphere({0, 3, 0}, 0.5f, 24), matte({}, Vec3::all(16))).role.blocks = blocks;
        addProbeNode(scene, "reflection_probe", {0, 1, 0});
        const Reflections baked = bakeWithReflections(scene).reflections;
        REQUIRE(baked.tileCount() == 1);
        CHECK(baked.probes[0].tiles[0].seen[1].x == Approx(1).epsilon(0.02));
    }
}

TEST_CASE("a light has tiles only in the rooms that it reaches, and the files give back what was baked") {
    Scene scene;
    for (const float x : {0.0f, 5.0f}) {
        addSurface(scene, box({x, 0, 0}, {x + 4, 3, 4}, Facing::Inward), grey());
        addLight(scene, {.name = concat("lamp", x), .position = {x + 1, 2, 1}, .intensity = {1, 1, 1}});
    }
    const ReflectingBake bake = bakeWithReflections(scene, {.patterns = {{"lamp*"}}});
    REQUIRE(bake.reflections.probes.size() == 2);
    for (const ReflectionProbe& probe : bake.reflections.probes) {
        REQUIRE(probe.tiles.size() == 1);
        CHECK(probe.tiles[0].layer == (probe.centre.x < 4.5f ? 1 : 2));
    }

    std::map<std::string, Bytes> files;
    saveBakedFolder(bake.folder, [&](const std::string& name, ByteSpan bytes) { appendBytes(files[name], bytes); });
    const auto load = [&] {
        const FileSource source = [&](const std::string& name) {
            return files.contains(name) ? std::optional(files[name]) : std::nullopt;
        };
        return loadBakedFolder(source).reflections.value_or(Reflections());
    };
    CHECK(reflectionsJson(load()) == reflectionsJson(bake.reflections));
    CHECK((load().texture.levels == bake.reflections.texture.levels));
    files["reflections.ktx2"] = files["lightmap.ktx2"];
    CHECK_THAT(errorOf(load), Contains("reflections.json: does not describe"));
    files.erase("reflections.ktx2");
    CHECK_THAT(errorOf(load), Contains("reflections.ktx2: is missing"));
}

}  // namespace
}  // namespace bake::test
