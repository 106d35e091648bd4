// What glTF says of poses, materials and extensions, against values that are known on paper.
#include "bake/gltf/cone_attribute.h"
#include "bake/gltf/decompress.h"
#include "bake/gltf/gltf_parts.h"
#include "bake/gltf/patch.h"
#include "bake/scene/surface_point.h"
#include "support/gltf_edit.h"

namespace bake::test {
namespace {

/// One triangle, with its corners at the origin, +X and +Y, and all its coordinates at (0.45, 0.5).
Document triangle() {
    Surface surface{.positions = {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}}, .normals = std::vector(3, Vec3{0, 0, 1})};
    surface.uvs = {std::vector(3, Vec2{0.45f, 0.5f})};
    surface.triangles = {{0, 1, 2}};
    return documentOf(surface);
}

/// Texture 0 shows `image`.
Scene withMaterial(const std::string& material, const Rgba8Image& image = Rgba8Image(1, 1), bool nearest = false) {
    Document document = triangle();
    textureInfo(document.gltf(), {.image = int(addImage(document.gltf(), image)), .nearest = nearest});
    document.gltf().json.at("materials").at(0) = Json::parse(material);
    document.gltf().json.at("nodes").at(0).at("scale") = Vec3::all(2);
    return sceneOf(document);
}

std::vector<std::string> warningsOf(const Document& document) {
    Journal journal;
    flatten(parseGltf(encodeGlb(document), "scene.glb", journal), Images::All, journal);
    return journal.warnings();
}

TEST_CASE("a skinned mesh is placed by its joints and their bind matrices, after its default morph weights") {
    Document document = triangle();
    Gltf& gltf = document.gltf();
    const auto accessor = [&](const auto& values) { return addAccessor(gltf, floatElements(values)); };
    const size_t shifts = accessor(std::vector(3, Vec3{0, 0, 4}));
    firstPrimitive(document).at("targets").push(Json::object({{"POSITION", shifts}}));
    gltf.json.at("meshes").at(0).at("weights") = Json::array({0.5});
    CHECK(cornersOf(sceneOf(document))[1] == Vec3{1, 0, 2});
    gltf.json.at("nodes").at(0).at("weights") = Json::array({0.25});
    CHECK(cornersOf(sceneOf(document))[1] == Vec3{1, 0, 1});

    // Both joints were bound to a mesh of a tenth of the size. The second has since turned a quarter about X.
    const size_t joints = accessor(std::vector(3, Vec4{0, 1, 0, 0}));
    const size_t weights = accessor(std::vector<Vec4>{{1, 0, 0, 0}, {0.5f, 0.5f, 0, 0}, {0, 1, 0, 0}});
    firstPrimitive(document).at("attributes").at("JOINTS_0") = joints;
    firstPrimitive(document).at("attributes").at("WEIGHTS_0") = weights;
    const Mat4 tenfold{{{{10, 0, 0, 0}, {0, 10, 0, 0}, {0, 0, 10, 0}, {0, 0, 0, 1}}}};
    const size_t binds = addAccessor(gltf, floatElements(std::vector(2, tenfold)), ViewUse::Other);
    gltf.json.at("accessors").at(binds).at("type") = "MAT4";
    gltf.json.at("skins").push(Json::object({{"joints", Json::array({1, 2})}, {"inverseBindMatrices", binds}}));
    gltf.json.at("nodes").push(Json::parse(R"({"translation": [5, 0, 0], "children": [2]})"));
    gltf.json.at("nodes").push(Json::parse(R"({"rotation": [1, 0, 0, 1]})"));
    gltf.json.at("scenes").at(0).at("nodes").push(1);
    gltf.json.at("nodes").at(0).at("skin") = 0;
    gltf.json.at("nodes").at(0).at("translation") = Vec3{-7, 3, 0};
    const Scene scene = sceneOf(document);
    CHECK(relativeError(cornersOf(scene), std::vector<Vec3>{{5, 0, 10}, {15, -5, 5}, {5, -10, 10}}) < 1e-6);
    CHECK(relativeError(scene.surfaces[0].normals[2], {0, -1, 0}) < 1e-6);
}

TEST_CASE("specular-glossiness becomes the metal or the dielectric that reflects alike") {
    const auto glossy = [](const char* fields, const Rgba8Image& image = Rgba8Image(1, 1)) {
        return withMaterial(concat(R"({"extensions": {"KHR_materials_pbrSpecularGlossiness": {)", fields, "}}}"),
                            image);
    };
    const Scene gold =
        glossy(R"("diffuseFactor": [0, 0, 0, 1], "specularFactor": [1, 0.766, 0.336], "glossinessFactor": 0.75)");
    CHECK(relativeError(baseColorAt(gold, {}).xyz(), {1, 0.766f, 0.336f}) < 1e-4);
    CHECK(gold.materials[0].metallic == Approx(1));
    CHECK(gold.materials[0].roughness == 0.25f);

    const Scene paint = glossy(
        R"("diffuseFactor": [0.5, 0.2, 0, 1], "specularFactor": [0.04, 0.04, 0.04], "specularGlossinessTexture": {"index": 0})",
        Rgba8Image(1, 1, {255, 255, 255, 51}));
    CHECK(relativeError(baseColorAt(paint, {}).xyz(), {0.5f, 0.2f, 0}) < 0.01);
    const Vec4 surface = textureAt(paint, paint.materials[0].metallicRoughnessTexture, Encoding::Linear, {});
    CHECK(surface.y * paint.materials[0].roughness == Approx(0.8));
    CHECK(surface.z == 0);
}

TEST_CASE("a metal transmits nothing, and a volume takes half of its tint at each face") {
    const auto passed = [](const char* metallic, const char* more) {
        const std::string material =
            concat(R"({"pbrMetallicRoughness": {"metallicFactor": )", metallic,
                   R"(}, "extensions": {"KHR_materials_transmission": {"transmissionFactor": 1})", more, "}}");
        return diffuseResponseAt(withMaterial(material), {}).passed;
    };
    CHECK(passed("1", "") == Vec3{});
    CHECK(passed("0.25", "") == Vec3::all(0.75f));
    // The node doubles the thickness, to two attenuation distances.
    CHECK(
        relativeError(
            passed(
                "0",
                R"(, "KHR_materials_volume": {"thicknessFactor": 3, "attenuationDistance": 3, "attenuationColor": [1, 0.5, 0]})"),
            {1, 0.5f, 0}) < 1e-5);
}

TEST_CASE("a nearest sampler does not blend a palette") {
    Rgba8Image palette(2, 1, {255, 0, 0, 255});
    palette.at(1, 0) = {0, 255, 0, 255};
    const std::string material = R"({"emissiveFactor": [1, 1, 1], "emissiveTexture": {"index": 0}})";
    CHECK(emissionAt(withMaterial(material, palette, true), {}) == Vec3{1, 0, 0});
    CHECK(relativeError(emissionAt(withMaterial(material, palette), {}), {0.6f, 0.4f, 0}) < 1e-5);
}

TEST_CASE("what is not read is named, and a texture that is not decoded is mid grey") {
    Document document = triangle();
    Gltf& gltf = document.gltf();
    gltf.json.at("extensionsUsed") = Json::array({"ACME_note", "KHR_materials_ior", "KHR_texture_basisu"});
    gltf.json.at("extensionsRequired") = Json::array({"KHR_materials_ior"});
    CHECK(warningsOf(document).empty());
    gltf.json.at("extensionsRequired").push("ACME_note");
    gltf.json.at("extensionsUsed").push("EXT_lights_ies");
    CHECK_THAT(warningsOf(document).at(0), Contains("ACME_note"));
    CHECK_THAT(warningsOf(document).at(1), Contains("EXT_lights_ies"));

    const size_t view = addView(gltf, asBytes(std::string_view("\xabKTX 20\xbb\r\n\x1a\n")));
    gltf.json.at("images").push(Json::object({{"bufferView", view}, {"mimeType", "image/ktx2"}}));
    gltf.json.at("textures").push(Json::parse(R"({"extensions": {"KHR_texture_basisu": {"source": 0}}})"));
    gltf.json.at("materials").at(0) = Json::parse(R"({"pbrMetallicRoughness": {"baseColorTexture": {"index": 0}}})");
    CHECK_THAT(warningsOf(document).at(2), Contains("Basis"));
    CHECK(baseColorAt(sceneOf(document), {}).x == Approx(0.5).margin(0.005));

    const Json packed = Json::parse(R"({"count": 1, "byteStride": 4, "mode": "ATTRIBUTES"})");
    CHECK_THAT(errorOf([&] { decodeMeshopt(packed, Bytes(40, 0xa1)); }),
               Contains("KHR_meshopt_compression") && Contains("-cc"));
}

TEST_CASE("tangents that come without normals are not used") {
    Document document = triangle();
    const size_t tangents = addAccessor(document.gltf(), floatElements(std::vector(3, Vec4{0, 1, 0, 1})));
    firstPrimitive(document).at("attributes").at("TANGENT") = tangents;
    firstPrimitive(document).at("attributes").erase("NORMAL");
    CHECK(sceneOf(document).surfaces[0].tangents.empty());
    addMissingNormals(document);
    CHECK(sceneOf(document).surfaces[0].tangents.empty());
}

TEST_CASE("a cone texture is found again after a tool has numbered the textures anew, and its loss is told") {
    Document document = triangle();
    const Rgba8Image cones(2, 2, {1, 2, 3, 4});
    setConeTexture(document, sceneOf(document), cones, 0, ConeSpace::Object);
    Gltf& gltf = document.gltf();
    addImage(gltf, Rgba8Image(1, 1));
    gltf.json.at("textures").at(0).at("source") = 1;
    const Scene scene = sceneOf(reloaded(document));
    CHECK(scene.images.at(size_t(scene.surfaces[0].coneTexture.image)).pixels == cones.pixels);
    gltf.json.at("images").at(0).erase("name");
    CHECK_THAT(warningsOf(document).at(0), Contains("dropped its cones"));
    CHECK(sceneOf(reloaded(document)).surfaces[0].coneTexture.image < 0);
}

}  // namespace
}  // namespace bake::test
