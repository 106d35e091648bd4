// A level that follows its file must end where a whole bake of that file does, and do no more than the change needs.
#include "bake/export/unpack.h"
#include "bake/gltf/cone_attribute.h"
#include "bake/gltf/flatten.h"
#include "bake/occlusion/cones.h"
#include "watched_room.h"

namespace bake::test {
namespace {

constexpr double kSettled = 0.02, kRough = 0.15;

struct Watching : WatchedRoom {
    LiveLevel level;
    std::vector<std::string> stages;  ///< That the last call went through.

    bool update() {
        Journal journal;
        return level.update(recipe, listening(journal));
    }
    void refine() {
        Journal journal;
        level.refine(listening(journal));
    }
    void settle() {
        update();
        refine();
    }
    Journal& listening(Journal& journal) {
        stages.clear();
        journal.onProgress = [this](const std::string& stage, double, double) { stages.push_back(stage); };
        return journal;
    }
    bool went(const std::string& stage) const { return std::ranges::count(stages, stage) > 0; }

    void moveLamp(size_t lamp, Vec3 step) {
        Light& light = scene.lights[lamp];
        light.position += step;
        scene.nodes[light.node].worldFromNode.columns[3] = {light.position.x, light.position.y, light.position.z, 1};
        save();
    }
    Image shown() const { return lightmapOf(level.picture()); }
};

TEST_CASE("a lamp's colour and strength take no rays, whether it is static, dynamic or one of a group") {
    Watching room;
    const std::string kind = GENERATE("static", "dynamic", "group");
    CAPTURE(kind);
    if (kind == "dynamic") room.recipe.patterns.dynamic = {"other"};
    for (const Light& light : room.scene.lights)
        room.scene.nodes[light.node].marks.group = kind == "group" ? "both" : "";
    room.save();
    room.settle();
    const Image before = room.shown();

    // It was pure red, so no factor on its own colour would do.
    room.scene.lights[1].intensity = {0, 9, 4};
    room.save();
    REQUIRE(room.update());
    CHECK(room.level.settled());
    CHECK(!room.went("sketch"));
    const Image whole = room.wholeBake();
    CHECK(errorFrom(before, whole) > 0.3);
    CHECK(errorFrom(room.shown(), whole) < kSettled);

    const std::vector<Vec3> dimmed{{0.1f, 0.2f, 0}};
    CHECK(room.level.picture().description["switches"].size() == (kind == "static" ? 0 : 1));
    CHECK(errorFrom(lightmapOf(room.level.picture(), dimmed), room.wholeBake(dimmed)) < kSettled);
}

TEST_CASE("a lamp that was off can be turned up with no rays") {
    Watching room;
    room.scene.lights[1].intensity = {};
    room.save();
    room.settle();
    room.scene.lights[1].intensity = {9, 9, 9};
    room.save();
    REQUIRE(room.update());
    CHECK(room.level.settled());
    CHECK(errorFrom(room.shown(), room.wholeBake()) < kSettled);
}

TEST_CASE("a moved lamp shows at once, keeps the atlas and the other lights, and settles on the whole bake") {
    Watching room;
    room.recipe.patterns.dynamic = {"other"};
    room.settle();
    const Image before = room.shown();
    const auto otherAlone = [&] {
        const DeviceExport exported = exportOf(room.level.picture());
        return TileDecoder(exported.pages[0].lightmap).layer(1).pixels;
    };
    const std::vector<Vec3> other = otherAlone();

    room.moveLamp(0, {0.9f, -0.9f, -1.2f});
    const Image whole = room.wholeBake();
    REQUIRE(room.update());
    CHECK(!room.level.settled());
    CHECK(errorFrom(before, whole) > 2 * kRough);
    CHECK(errorFrom(room.shown(), whole) < kRough);
    CHECK(relativeError(otherAlone(), other) < 0.01);

    room.refine();
    CHECK(room.level.settled());
    CHECK(errorFrom(room.shown(), whole) < kSettled);
    CHECK(room.layouts == 1);
}

TEST_CASE("a moved prop shows at once, and settles on the whole bake") {
    Watching room;
    room.settings.probeSpacing = 2;
    room.settle();
    const Image before = room.shown();
    for (Vec3& position : room.scene.surfaces[1].positions) position += Vec3{1.1f, 0.8f, 1};
    room.save();
    const Image whole = room.wholeBake();
    REQUIRE(room.update());
    CHECK(errorFrom(room.shown(), whole) < std::min(kRough, errorFrom(before, whole) / 1.5));
    CHECK(exportOf(room.level.picture()).lighting.probes.has_value());
    room.refine();
    CHECK(errorFrom(room.shown(), whole) < kSettled);
}

TEST_CASE("a level with no light at all can be given some") {
    Watching room;
    room.scene.materials[2].emission = {};
    room.moveLamp(0, {0, 50, 0});
    room.moveLamp(1, {0, 50, 0});
    room.settle();
    CHECK(std::ranges::count(room.shown().pixels, Vec3{}) == ptrdiff_t(room.shown().pixels.size()));
    room.moveLamp(0, {0, -50, 0});
    room.update();
    CHECK(errorFrom(room.shown(), room.wholeBake()) < kRough);
}

TEST_CASE("on each of several pages, a sketch has about the light and the direction that it settles on") {
    Watching room;
    room.atlas = {.texelsPerMetre = 12, .pageSize = 64};
    room.settings.directional = true;
    room.settle();
    room.moveLamp(0, {0.9f, -0.9f, -1.2f});
    room.update();
    const DeviceExport rough = exportOf(room.level.picture());
    room.refine();
    const DeviceExport settled = exportOf(room.level.picture());
    REQUIRE(settled.pages.size() > 1);
    Image roughLeans;
    Image settledLeans;
    for (size_t page = 0; page < settled.pages.size(); ++page) {
        const TileDecoder first(rough.pages.at(page).lightmap);
        const TileDecoder last(settled.pages[page].lightmap);
        // A sketch is black outside the charts, where a finished page may hold anything.
        const Image lit = first.layer(1);
        CHECK(errorFrom(last.layer(1), lit) < kRough);
        const Grid<LightMoments> before = first.layerMoments(1);
        const Grid<LightMoments> after = last.layerMoments(1);
        for (size_t texel = 0; texel < lit.pixels.size(); ++texel) {
            if (lit.pixels[texel] == Vec3{}) continue;
            roughLeans.pixels.push_back(before.pixels[texel].lean);
            settledLeans.pixels.push_back(after.pixels[texel].lean);
        }
    }
    CHECK(relativeError(roughLeans.pixels, settledLeans.pixels) < 2 * kRough);
}

TEST_CASE("a new sky is traced, and a moved lamp does not lose it") {
    Watching room;
    room.scene.surfaces[0] = floorAt(0, 4);
    room.save();
    const auto setSky = [&](Vec3 color) {
        room.recipe.sky = {Json(color).dump(),
                           [color](Journal&) { return Environment{skyOf(16, [&](Vec3) { return color; })}; }};
    };
    setSky({1, 0, 0});
    room.settle();
    setSky({0, 1, 2});
    room.settle();
    room.moveLamp(0, {0.5f, 0, 0});
    room.settle();
    CHECK(errorFrom(room.shown(), room.wholeBake()) < kSettled);
}

TEST_CASE("a moved mixed lamp ends with the shadowmask, the directions and the probes of a level that began there") {
    Watching room;
    room.recipe.patterns.mixed = {"lamp", "other"};
    room.settings.directional = true;
    room.settings.probeSpacing = 1;
    room.settle();
    const DeviceExport before = exportOf(room.level.picture());
    room.moveLamp(0, {-1.8f, -0.8f, -1.8f});
    room.update();
    const DeviceExport rough = exportOf(room.level.picture());
    room.refine();
    const DeviceExport moved = exportOf(room.level.picture());
    room.level = {};
    room.settle();
    const DeviceExport wanted = exportOf(room.level.picture());

    const auto maskError = [&](const DeviceExport& exported, size_t channel) {
        const Bytes& mask = exported.pages[0].shadowmask.value().levels[0];
        double sum = 0;
        for (size_t at = channel; at < mask.size(); at += kMaskChannels)
            sum += std::abs(mask[at] - wanted.pages[0].shadowmask.value().levels[0][at]) / 255.0;
        return sum * kMaskChannels / double(mask.size());
    };
    CHECK(maskError(before, 0) > 0.03);
    CHECK(maskError(rough, 0) < maskError(before, 0) / 2);
    CHECK(maskError(rough, 1) == 0);
    CHECK(maskError(moved, 0) < 0.002);
    const auto probeError = [&](const DeviceExport& exported) {
        const auto means = [](const DeviceExport& of) {
            std::vector<Vec3> all;
            for (const IrradianceSh& sh : of.lighting.probes.value().sh) all.push_back(sh[0]);
            return all;
        };
        return relativeError(means(exported), means(wanted));
    };
    CHECK(probeError(before) > 0.05);
    CHECK(probeError(moved) < kSettled);
    CHECK(moved.lighting.directional);
}

TEST_CASE("cones are baked once for a lamp that moves, and again for a prop") {
    Watching room;
    int bakes = 0;
    room.recipe.cones.run = [&](Document& document, Journal& journal) {
        ++bakes;
        const Scene scene = flatten(document, Images::None, journal);
        setVertexCones(document, scene, bakeVertexCones(scene, {.rays = 8}, journal), {});
    };
    room.settle();
    room.moveLamp(0, {0.9f, -0.9f, -1.2f});
    room.settle();
    CHECK(bakes == 1);
    CHECK(errorFrom(room.shown(), room.wholeBake()) < kSettled);
    CHECK(exportOf(room.level.picture()).lighting.specularOcclusion.has_value());
    for (Vec3& position : room.scene.surfaces[1].positions) position.x += 0.5f;
    room.save();
    room.settle();
    CHECK(bakes == 2);
}

TEST_CASE("a save that changes nothing gives no picture, and one that cannot be baked leaves the last") {
    Watching room;
    room.recipe.patterns.dynamic = {"other"};
    room.settle();
    const std::string good = room.level.picture().description.dump();
    room.save();
    CHECK(!room.update());

    room.write("glTF, and no more");
    CHECK_THAT(errorOf([&] { room.update(); }), Contains("room.glb"));
    room.scene.lights[1].name = "renamed";
    room.scene.nodes[room.scene.lights[1].node].name = "renamed";
    room.save();
    CHECK_THAT(errorOf([&] { room.update(); }), Contains("'other' matches no light"));
    CHECK(room.level.settled());
    CHECK(room.level.picture().description.dump() == good);
}

TEST_CASE("a number that is only spelled otherwise is no change") {
    const auto keysWith = [](const std::string& one) {
        const std::string text =
            R"({"asset": {"version": "2.0"}, "scenes": [{"nodes": []}], "materials": [{"alphaCutoff": )" + one + "}]}";
        Journal journal;
        return keysOf(parseGltf(asBytes(text), "a.gltf", journal));
    };
    CHECK(keysWith("1.0").whole == keysWith("1e0").whole);
    CHECK(keysWith("1.0").withoutLamps != keysWith("1.0000001").withoutLamps);
}

TEST_CASE("refining that is broken off at any stage, for a further change, loses neither") {
    Watching room;
    room.settle();
    const std::string stage = GENERATE("trace texels", "denoise and stitch");
    CAPTURE(stage);
    room.moveLamp(0, {0.9f, -0.9f, -1.2f});
    room.update();
    Journal journal;
    journal.onProgress = [&](const std::string& name, double fraction, double) {
        if (name == stage && fraction < 1) throw Error("broken off");
    };
    CHECK_THAT(errorOf([&] { room.level.refine(journal); }), Contains("broken off"));
    CHECK(!room.level.settled());
    room.moveLamp(1, {2, 0, 0});
    room.settle();
    CHECK(errorFrom(room.shown(), room.wholeBake()) < kSettled);
}

TEST_CASE("under a share to keep, a static lamp is not trimmed, and its colour is traced") {
    Watching room;
    room.settings.keep = 0.5f;
    room.settle();
    room.scene.lights[1].intensity = {0, 9, 4};
    room.save();
    room.settle();
    CHECK(room.went("trace texels"));
    CHECK(errorFrom(room.shown(), room.wholeBake()) < kSettled);
}

}  // namespace
}  // namespace bake::test
