// What each thing is taken to be, and what that does to the light.
#include "bake/roles/roles.h"
#include "bake/atlas/chart.h"
#include "bake/gltf/marks.h"
#include "bake/preview/reference_tracer.h"
#include "bake/roles/diagnosis.h"
#include "roles/levels.h"

namespace bake::test {
namespace {

using Names = std::vector<std::string>;

Material unlit(const std::string& name) {
    Material material = named(name);
    material.unlit = true;
    return material;
}

Light lampAt(const std::string& name, Vec3 position) {
    return {.name = name, .position = position, .intensity = {4, 4, 4}};
}

Scene oneOfEach() {
    Scene scene = yard();
    addSurface(scene, insideOut(sphere({}, 900, 6)), unlit("dome"));
    addSurface(scene, floorAt(-0.5f, 400), named("plain"));
    addSurface(scene, sphere({2, 1, 2}, 0.5f, 8), named("head"));
    addSurface(scene, insideOut(sphere({2, 1, 2}, 0.52f, 8)), named("ink"));
    addSurface(scene, quad({-2.5f, 0.002f, 1}, {0, 0, 1}, {1, 0, 0}), named("stain"));
    addSurface(scene, sphere({-2, 2, -2}, 0.04f, 4), named("bulb"));
    addLight(scene, lampAt("lamp", {-2, 2, -2}));
    addSurface(scene, box({1.5f, 1, -2.5f}, {2.5f, 2, -1.5f}), named("UCX_crate"));
    addSurface(scene, sphere({0, 2, -2}, 0.4f, 6), named("rock_LOD0"));
    addSurface(scene, box({-0.3f, 1.7f, -2.3f}, {0.3f, 2.3f, -1.7f}), named("rock_LOD1"));
    return scene;
}

TEST_CASE("each role is found, in any unit and in any order of the nodes") {
    Scene scene = oneOfEach();
    const float unit = GENERATE(0.001f, 1.0f, 100.0f);
    for (Surface& surface : scene.surfaces) {
        for (Vec3& position : surface.positions) position = position * unit;
    }
    for (Light& light : scene.lights) light.position = light.position * unit;
    if (GENERATE(false, true)) {
        const auto last = uint32_t(scene.nodes.size() - 1);
        std::ranges::reverse(scene.nodes);
        for (Surface& surface : scene.surfaces) surface.node = last - surface.node;
        for (Light& light : scene.lights) light.node = last - light.node;
    }
    CHECK(Prepared(scene).decisions() == Names{"dome: backdrop", "UCX_crate: collision", "stain: decal",
                                               "bulb: fitting", "rock_LOD1: level-of-detail", "ink: outline",
                                               "plain: scenery"});
}

TEST_CASE("the mark 'static' turns each role off") {
    Document document = toDocument(oneOfEach());
    applyMarks(document, std::array{parseMark("*:bake=static")});
    const Prepared prepared(std::move(document));
    CHECK(prepared.decisions().empty());
}

TEST_CASE("ordinary things get no role and no warning") {
    Scene scene = smallRoom();
    SECTION("a furnished room") {}
    SECTION("a hall with one pebble in it") {
        scene = {};
        addSurface(scene, box({-20, 0, -20}, {20, 5, 20}, Facing::Inward), named("hall"));
        addSurface(scene, sphere({0, 0.1f, 0}, 0.1f, 4), named("pebble"));
        addLight(scene, lampAt("lamp", {3, 4, 0}));
    }
    SECTION("a lamp under an open shade, and a level with no other") {
        scene = yard();
        addSurface(scene, box({-0.2f, 2.1f, -0.2f}, {0.2f, 2.2f, 0.2f}), named("shade_LOD1"));
        addLight(scene, lampAt("lamp", {0, 2, 0}));
    }
    const Prepared prepared(scene);
    CHECK(prepared.decisions().empty());
    CHECK(prepared.warnings().empty());
}

TEST_CASE("a hut in a town is not its lamp's fitting, and stays shut") {
    Scene scene;
    addSurface(scene, floorAt(0, 200), named("floor"));
    for (const float x : {-90.0f, 0.0f, 90.0f})
        addSurface(scene, box({x - 2, -0.1f, -2}, {x + 2, 3, 2}), doubleSided(named("hut")));
    addLight(scene, lampAt("lamp", {0, 1.5f, 0}));
    const Baked baked(Prepared(scene).scene, kQuick);
    CHECK(lightOnFloor(baked, 6, 0) == 0);
    CHECK(lightSeen(baked, "hut", {0, 1.5f, 0}, {0, 1, 0.1f}) > 0.4f);
}

TEST_CASE("what has a role casts no shadow, and takes no texels from the rest") {
    const Baked baked(Prepared(oneOfEach()).scene, {.size = 96, .settings = {.samples = 16, .bounces = 0}});
    const auto sunAndLamp = [](float x, float z) {
        return Approx(1 + 8 / kPi / std::pow(length(Vec3{x + 2, 2, z + 2}), 3.0f)).epsilon(0.03);
    };
    CHECK(lightOnFloor(baked, -2.6f, -1.5f) == sunAndLamp(-2.6f, -1.5f));  // through the dome, and out of the bulb
    CHECK(lightOnFloor(baked, -2, 1.5f) == sunAndLamp(-2, 1.5f));          // under the decal
    CHECK(lightOnFloor(baked, 2, -2) == sunAndLamp(2, -2));                // under the hull
    CHECK(lightSeen(baked, "head", {2, 3, 2.01f}, {0, -1, 0}) > 0.95f);
    CHECK(lightSeen(baked, "rock_LOD1", {0, 3, -2}, {0, -1, 0}) > 0.95f);
    CHECK(lightOnFloor(baked, 0, 0) < 0.2f);
    double inYard = 0, inAll = 0;
    for (size_t i = 0; i < baked.layout.uvs.size(); ++i) {
        inAll += flatArea(baked.layout.uvs[i]);
        if (!baked.scene.surfaces[i].role.vast) inYard += flatArea(baked.layout.uvs[i]);
    }
    CHECK(inYard > 0.1 * inAll);  // by area it would be a millionth
}

TEST_CASE("with no environment a glowing dome is the sky, in the bake and in the reference") {
    Scene scene;
    addSurface(scene, floorAt(0, 4), named("floor"));
    addSurface(scene, insideOut(sphere({}, 100, 6)), named("dome", matte({}, {2, 2, 2})));
    const Prepared prepared(scene);
    CHECK(prepared.decisions() == Names{"dome: backdrop"});
    CHECK(lightOnFloor(Baked(prepared.scene, kQuick), 0, 0) == Approx(2).epsilon(0.01));
    const StageSet set{.scene = prepared.scene};
    const ReferenceTracer reference(set, {.view = "diffuse"});
    CHECK(reference.irradiance({0, 0.01f, 0}, {0, 1, 0}, 512).y == Approx(2).epsilon(0.03));
    CHECK(reference.radiance({{0, 1, 0}, normalize(Vec3{1, 2, 3})}, 4).y == Approx(2));
}

TEST_CASE("an unlit surface shows its base colour, and gives no light") {
    Scene scene = floorScene();
    Material material = matte({0.5f, 0.8f, 0.1f}, {1, 1, 1});
    material.unlit = true;
    addSurface(scene, ceilingAt(1, 4), material);
    CHECK(Baked(scene, kQuick).at({0, 0, {0.3f, 0.3f}}) == Vec3{});
    const StageSet set{.scene = scene};
    CHECK(relativeError(ReferenceTracer(set, {}).radiance({{0, 0.5f, 0}, {0, 1, 0}}, 4), {0.5f, 0.8f, 0.1f}) < 1e-5f);
}

Json& nodeOf(Document& document, size_t index) { return document.gltf().json.at("nodes").at(index); }

void animate(Document& document, size_t node, Vec3 step) {
    Gltf& gltf = document.gltf();
    const size_t times = addAccessor(gltf, floatElements(std::vector<float>{0, 1}), ViewUse::Other, true);
    const size_t places = addAccessor(gltf, floatElements(std::vector<Vec3>{{}, step}), ViewUse::Other);
    gltf.json.at("animations")
        .push(Json::parse(concat(R"({"samplers": [{"input": )", times, R"(, "output": )", places,
                                 R"(}], "channels": [{"sampler": 0, "target": {"path": "translation", "node": )", node,
                                 "}}]}")));
}

TEST_CASE("what the file says of a roof decides whether it shadows the floor") {
    constexpr size_t kTable = 1;
    Document document = toDocument(yard());
    float expected = 1;
    SECTION("animated") { animate(document, kTable, {0, 0, 1}); }
    SECTION("with a track that stands still") {
        animate(document, kTable, {});
        expected = 0;
    }
    SECTION("animated, but marked static") {
        animate(document, kTable, {0, 0, 1});
        applyMarks(document, std::array{parseMark("table:bake=static")});
        expected = 0;
    }
    SECTION("hidden") {
        nodeOf(document, kTable).at("extensions") = Json::parse(R"({"KHR_node_visibility": {"visible": false}})");
    }
    SECTION("marked in its extras, in any spelling") {
        nodeOf(document, kTable).at("extras").at("bake_shadow") =
            GENERATE(Json(false), Json(0), Json(" False"), Json("0"));
    }
    SECTION("marked on its material") {
        document.gltf().json.at("materials").at(kTable).at("name") = "Oak";
        applyMarks(document, std::array{parseMark("O*:bake_shadow=no")});
    }
    SECTION("a further level by MSFT_lod, outside the tree") {
        Json& json = document.gltf().json;
        const size_t near = json.at("nodes").push(
            Json::parse(R"({"mesh": 1, "translation": [0, 0, 2], "extensions": {"MSFT_lod": {"ids": [1]}}})"));
        json.at("scenes").at(0).at("nodes").at(kTable) = near;
    }
    const Prepared prepared(std::move(document));
    CHECK(lightOnFloor(Baked(prepared.scene, kQuick), 0, 0) == Approx(expected).margin(0.01));
}

TEST_CASE("a moving thing shadows itself") {
    Scene scene = yard();
    append(scene.surfaces[1], box({-2, 2, -2}, {2, 2.1f, 2}));
    Document document = toDocument(scene);
    animate(document, 1, {1, 0, 0});
    const Baked baked(Prepared(std::move(document)).scene, kQuick);
    CHECK(lightSeen(baked, "table", {0, 1, 0}, {0, -1, 0}) == 0);
    CHECK(lightSeen(baked, "table", {0, 3, 0}, {0, -1, 0}) == Approx(1).epsilon(0.01));
}

// In a sphere of albedo a, the bounces add a / (1 - a) times the direct light.
TEST_CASE("bake_bounce multiplies the bounced part alone, in the bake and in the reference") {
    const float factor = GENERATE(0.0f, 2.0f);
    Scene scene;
    addSurface(scene, insideOut(sphere({}, 1, 16)), named("ball"));
    addLight(scene, {.name = "lamp", .intensity = Vec3::all(kPi)});
    Document document = toDocument(scene);
    applyMarks(document, std::array{parseMark(concat("lamp:bake_bounce=", factor))});
    const StageSet set{.scene = Prepared(std::move(document)).scene};
    CHECK(lightSeen(Baked(set.scene, kQuick), "ball", {}, {1, 2, 3}) == Approx(1 + factor).epsilon(0.04));
    const ReferenceTracer reference(set, {.view = "lightmap"});
    CHECK(reference.radiance({{}, normalize(Vec3{1, 2, 3})}, 2000).y == Approx(1 + factor).epsilon(0.04));
}

TEST_CASE("a mark that is malformed, or names nothing, is refused with the cause") {
    const auto refusal = [](const char* text) { return errorOf([&] { parseMark(text); }); };
    CHECK_THAT(refusal("table"), Contains("NAME:KEY=VALUE"));
    CHECK_THAT(refusal("table:bake_shadow="), Contains("NAME:KEY=VALUE"));
    CHECK_THAT(refusal("table:bake_shadows=false"), Contains("did you mean 'bake_shadow'"));
    CHECK_THAT(refusal("table:bake_bounce=much"), Contains("is a number"));
    CHECK_THAT(refusal("table:bake_bounce=-1"), Contains("negative"));
    CHECK_THAT(refusal("table:bake=moving"), Contains("static, dynamic"));
    CHECK(parseMark("rig:arm=2:bake_group=a:b").pattern == "rig:arm=2");
    Document document = toDocument(yard());
    CHECK_THAT(errorOf([&] { applyMarks(document, std::array{parseMark("tabel:bake=ignore")}); }),
               Contains("did you mean 'table'"));
}

TEST_CASE("a warning names what is wrong, and the mark that mends it") {
    Scene scene = yard();
    SECTION("a buried lamp") {
        addSurface(scene, box({-2, 0, -7}, {2, 4, -3}), named("plinth"));
        addLight(scene, lampAt("sconce", {0, 2, -3.5f}));
        addLight(scene, lampAt("beacon", {0, 2, 0}));
        CHECK_THAT(Prepared(scene).warnings(), Contains("'sconce' reaches almost nothing") &&
                                                   Contains("'plinth:bake_shadow=false'") && !Contains("beacon"));
    }
    SECTION("a lamp inside a double-sided wall") {
        addSurface(scene, box({-3, 0, -3.2f}, {3, 3, -3}), doubleSided(named("wall")));
        addLight(scene, lampAt("sconce", {0, 2, -3.1f}));
        CHECK_THAT(Prepared(scene).warnings(), Contains("'sconce' reaches almost nothing: 'wall' hides it"));
    }
    SECTION("a room that faces outwards") {
        scene.lights.clear();
        addSurface(scene, box({-3.1f, -0.1f, -3.1f}, {3.1f, 3, 3.1f}), named("cube"));
        CHECK_THAT(Prepared(scene).warnings(), Contains("see only back faces of 'cube'") && Contains("'floor'"));
    }
    SECTION("a room in centimetres") {
        scene = {};
        for (const float x : {0.0f, 150.0f, 300.0f, 450.0f})
            addSurface(scene, box({x, 0, 0}, {x + 60, 90, 60}), named("chair"));
        CHECK_THAT(Prepared(scene).warnings(), Contains("centimetres"));
    }
    SECTION("a dim sky") {
        scene.lights[0].intensity = Vec3::all(1e5f);
        Journal journal;
        diagnoseSky(scene, {skyOf(16, [](Vec3) { return Vec3::all(1e4f); })}, "its strength", journal);
        CHECK(journal.warnings().empty());
        diagnoseSky(scene, {skyOf(16, [](Vec3) { return Vec3::all(1); })}, "its strength", journal);
        CHECK_THAT(journal.warnings().at(0), Contains("'sun'") && Contains("raise its strength by a factor of 6400"));
    }
    SECTION("a surface that takes the atlas") {
        addSurface(scene, sphere({2, 1, 2}, 0.5f, 8), named("head"));
        addSurface(scene, floorAt(-1, 100), named("plain"));
        Journal journal;
        diagnoseAtlas(scene, layOutAtlas(scene, {.size = 256}, journal), journal);
        CHECK_THAT(journal.warnings().at(0), Contains("'plain' takes") && Contains("'plain:bake_lightmap_scale=0.0"));
    }
}

}  // namespace
}  // namespace bake::test
