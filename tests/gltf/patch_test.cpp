#include "bake/gltf/patch.h"

#include "bake/gltf/cone_attribute.h"
#include "bake/scene/surface_point.h"
#include "support/gltf_edit.h"
#include "support/process.h"

namespace bake::test {
namespace {

std::string validatorErrors(const Document& document) {
    const TempFolder folder;
    return askJudge("validate_gltf.js", {writeFile(folder / "scene.glb", encodeGlb(document))});
}

/// Each triangle gets a corner of the atlas to itself, so shared vertices must split.
CornerUvs separateUvs(const Scene& scene) {
    CornerUvs uvs;
    for (const Surface& surface : scene.surfaces) {
        std::vector<Vec2>& corners = uvs.emplace_back();
        for (size_t i = 0; i < 3 * surface.triangles.size(); ++i)
            corners.push_back({0.01f * float(i), 0.1f * float(uvs.size())});
    }
    return uvs;
}

TEST_CASE("skins, morph targets, animations, extras, extensions, points and lines survive a split") {
    Document document = documentOf(floorAt(0, 2));
    Gltf& gltf = document.gltf();
    const size_t joints = addAccessor(gltf, {Component::U8, 4, false, Bytes(16)}),
                 weights = addAccessor(gltf, floatElements(std::vector(4, Vec4{1, 0, 0, 0})));
    const size_t offsets =
        addAccessor(gltf, floatElements(sceneOf(document).surfaces[0].positions), ViewUse::Vertices, true);
    const Elements zeroAndOne{Component::F32, 1, false, {0, 0, 0, 0, 0, 0, 0x80, 0x3f}};
    const size_t times = addAccessor(gltf, zeroAndOne, ViewUse::Other, true);
    const size_t keys = addAccessor(gltf, zeroAndOne, ViewUse::Other);
    Json& primitive = firstPrimitive(document);
    primitive.at("attributes").at("JOINTS_0") = joints;
    primitive.at("attributes").at("WEIGHTS_0") = weights;
    primitive.at("targets").push(Json::object({{"POSITION", offsets}}));
    primitive.at("extras") = Json::parse(R"({"id":9007199254740993})");
    for (const int mode : {0, 1}) {
        Json loose = firstPrimitive(document);
        loose.erase("indices");
        loose.at("mode") = mode;
        gltf.json.at("meshes").at(0).at("primitives").push(loose);
    }
    gltf.json.at("nodes").push(Json::object());
    gltf.json.at("nodes").at(0).at("skin") = 0;
    gltf.json.at("scenes").at(0).at("nodes").push(1);
    gltf.json.at("skins") = Json::parse(R"([{"joints":[1]}])");
    gltf.json.at("animations") =
        Json::parse(concat(R"([{"channels":[{"sampler":0,"target":{"node":0,"path":"weights"}}],"samplers":[{"input":)",
                           times, R"(,"output":)", keys, "}]}]"));
    gltf.json.at("extensions") = Json::parse(R"({"ACME_game":{"accessor":3}})");
    declareExtension(gltf, "ACME_game");
    const Json before = gltf.json;

    const Scene scene = sceneOf(document);
    setUvs(document, scene, separateUvs(scene), 1);
    Document result = reloaded(document);
    const Scene after = sceneOf(result);
    CHECK(after.surfaces[0].positions.size() == 6);
    CHECK(cornersOf(after) == cornersOf(scene));
    CHECK(hasUvs(after, separateUvs(scene), 1));
    CHECK(readVectors<Vec3>(result.gltf(), firstPrimitive(result)["targets"][0]["POSITION"]) ==
          after.surfaces[0].positions);
    CHECK(firstPrimitive(result)["extras"].dump(false) == R"({"id":9007199254740993})");
    for (const char* key : {"skins", "animations", "extensions", "nodes"})
        CHECK(result.gltf().json[key].dump() == before[key].dump());
    for (const size_t i : {1, 2})
        CHECK(result.gltf().json["meshes"][0]["primitives"][i].dump() == before["meshes"][0]["primitives"][i].dump());
    CHECK_THAT(validatorErrors(result), Catch::Equals(""));
}

TEST_CASE("each instance gets its own UVs, mirrored or not, and a texture keeps the set that it used") {
    Scene source{.images = {Rgba8Image(2, 1, {255, 0, 0, 255})}};
    source.images[0].at(1, 0) = {0, 255, 0, 255};
    Material material = grey();
    material.baseColorTexture = {.image = 0, .uvSet = 1};
    addSurface(source, floorAt(0, 2), material).uvs.emplace_back(4, Vec2{0.75f, 0.5f});
    Document document = toDocument(source);
    document.gltf().json.at("nodes").push(Json::parse(R"({"mesh":0,"scale":[-1,1,1]})"));
    document.gltf().json.at("scenes").at(0).at("nodes").push(1);
    const Scene scene = sceneOf(document);
    setUvs(document, scene, separateUvs(scene), 1);
    const Scene after = sceneOf(reloaded(document));
    CHECK(cornersOf(after) == cornersOf(scene));
    CHECK(hasUvs(after, separateUvs(scene), 1));
    CHECK(baseColorAt(after, {1, 0, {0.3f, 0.3f}}).xyz() == Vec3{0, 0.5f, 0});
    CHECK(validatorErrors(document).empty());
}

TEST_CASE("generated frames are flat normals, and tangents along u with the normal map's y up the image") {
    Surface corner{.positions = {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}},
                   .uvs = {{{0, 1}, {1, 1}, {0, 0}, {1, 1}}},
                   .triangles = {{0, 1, 2}, {0, 2, 3}}};
    Document document = documentOf(corner);
    addMissingNormals(document);
    addMissingTangents(document);
    const Surface after = sceneOf(document).surfaces[0];
    const uint32_t first = after.triangles[0][0], second = after.triangles[1][0];
    CHECK((after.normals[first] == Vec3{0, 0, 1} && after.normals[second] == Vec3{1, 0, 0}));
    CHECK((after.tangents[first] == Vec4{1, 0, 0, 1} && after.tangents[second] == Vec4{0, 0, 1, -1}));
    CHECK(validatorErrors(document).empty());
}

TEST_CASE("cones come back in every precision and space, under a mirroring, uneven scale") {
    const VisibilityCone cone{normalize({0.3f, 0.8f, -0.5f}), 0.6f, 0.9f};
    for (const ConeStorage& storage : {ConeStorage{"COLOR_1"},
                                       {"_A", ConePrecision::U16, ConeSpace::Tangent},
                                       {"_A", ConePrecision::F16},
                                       {"_A", ConePrecision::F32, ConeSpace::Tangent}}) {
        Document document = documentOf(floorAt(0, 2));
        document.gltf().json.at("nodes").at(0).at("scale") = Vec3{-1, 1.5f, 2};
        addMissingTangents(document);
        setVertexCones(document, sceneOf(document), {std::vector(4, cone)}, storage);
        const Surface after = sceneOf(reloaded(document)).surfaces[0];
        const float step = storage.precision == ConePrecision::U8 ? 1 / 255.0f : 5e-4f;
        CHECK(length(after.cones.at(2).axis - cone.axis) < 5 * step);
        CHECK(after.cones[2].aperture == Approx(0.6).margin(step));
        CHECK(after.cones[2].scale == Approx(0.9).margin(step));
        CHECK(after.colors == std::vector(storage.attribute == "COLOR_1" ? 4 : 0, Vec4{1, 1, 1, 1}));
        CHECK(validatorErrors(document).empty());
    }
}

TEST_CASE("the validator does find errors") {
    Document document = documentOf(floorAt(0, 2));
    document.gltf().json.at("accessors").at(0).erase("min");
    CHECK_THAT(validatorErrors(document), Contains("POSITION_ACCESSOR_WITHOUT_BOUNDS"));
}

}  // namespace
}  // namespace bake::test
