#include <draco/compression/encode.h>
#include <draco/mesh/triangle_soup_mesh_builder.h>
#include <meshoptimizer.h>

#include "bake/core/base64.h"
#include "bake/image/png_jpeg.h"
#include "bake/scene/surface_point.h"
#include "support/gltf_edit.h"
#include "support/process.h"

namespace bake::test {
namespace {

const Surface kSquare{.positions = {{0, 0, 0}, {2, 0, 0}, {0, 2, 0}, {2, 2, 0}}, .triangles = {{0, 1, 2}, {1, 3, 2}}};

/// As a .gltf with its buffer in a data URI, which leaves the JSON just as the test made it.
std::string textOf(const Document& document) {
    Json json = document.gltf().json;
    const Bytes& binary = document.gltf().binary;
    json.at("buffers") = Json::array({Json::object(
        {{"byteLength", binary.size()}, {"uri", "data:application/octet-stream;base64," + encodeBase64(binary)}})});
    return json.dump();
}

Scene edited(const std::function<void(Gltf&, Json& primitive)>& edit) {
    Document document = documentOf(kSquare);
    Json primitive = firstPrimitive(document);
    edit(document.gltf(), primitive);
    firstPrimitive(document) = primitive;
    Journal journal;
    return sceneOf(reloaded(parseGltf(asBytes(textOf(document)), "scene.gltf", journal)));
}

void requireSquare(const Scene& scene) {
    REQUIRE(scene.surfaces.size() == 1);
    REQUIRE(scene.surfaces[0].triangles.size() == 2);
    CHECK((boundsOf(scene).low == Vec3{} && boundsOf(scene).high == Vec3{2, 2, 0}));
    for (const uint32_t triangle : {0, 1}) CHECK(areaNormal(scene.surfaces[0], triangle) == Vec3{0, 0, 4});
}

template <class Value>
Elements elementsOf(Component component, size_t width, const std::vector<Value>& values) {
    return {component, width, false, Bytes(asBytes(values).begin(), asBytes(values).end())};
}

TEST_CASE("strips, fans and primitives with no indices are the plain mesh") {
    requireSquare(edited([](Gltf&, Json& p) {
        p.erase("indices");
        p.at("mode") = 5;
    }));
    requireSquare(edited([](Gltf& g, Json& p) {
        p.at("indices") = addAccessor(g, {Component::U8, 1, false, {0, 1, 3, 2}}, ViewUse::Indices);
        p.at("mode") = 6;
    }));
    requireSquare(edited([](Gltf& g, Json& p) {
        p.erase("indices");
        p.at("attributes").at("POSITION") = addAccessor(g, floatElements(cornersOf(sceneOf(documentOf(kSquare)))));
    }));
}

TEST_CASE("quantised, interleaved and sparse accessors are the plain mesh") {
    requireSquare(edited([](Gltf& g, Json& p) {
        Elements shorts = elementsOf<int16_t>(Component::I16, 3,
                                              {-32768, -32767, 0, 32767, -32767, 0, -32767, 32767, 0, 32767, 32767, 0});
        shorts.normalized = true;
        p.at("attributes").at("POSITION") = addAccessor(g, shorts);
        g.json.at("nodes").at(0).at("translation") = Vec3{1, 1, 0};
    }));
    requireSquare(edited([](Gltf& g, Json&) {
        const std::vector<float> mixed{9, 0, 0, 0, 9, 2, 0, 0, 9, 0, 2, 0, 9, 2, 2, 0};
        const size_t view = addView(g, asBytes(mixed), ViewUse::Vertices, 16);
        g.json.at("accessors").at(0).at("bufferView") = view;
        g.json.at("accessors").at(0).at("byteOffset") = 4;
    }));
    requireSquare(edited([](Gltf& g, Json&) {
        const size_t indices = addView(g, Bytes{1, 2, 3}), values = addView(g, asBytes(kSquare.positions).subspan(12));
        Json& accessor = g.json.at("accessors").at(0);
        accessor.erase("bufferView");
        accessor.at("sparse") = Json::parse(concat(R"({"count":3,"indices":{"componentType":5121,"bufferView":)",
                                                   indices, R"(},"values":{"bufferView":)", values, "}}"));
    }));
}

TEST_CASE("tangents that Draco rounded are written as the validator wants them") {
    // Four bits leave a tangent several percent too long or too short.
    constexpr int kBits = 4;
    const Vec4 tangent{0.6f, 0.8f, 0, -1};
    Surface square = quad({0, 0, 0}, {1, 0, 0}, {0, 1, 0});
    square.tangents.assign(4, tangent);
    Document document = documentOf(square);

    draco::TriangleSoupMeshBuilder builder;
    builder.Start(2);
    const int positions = builder.AddAttribute(draco::GeometryAttribute::POSITION, 3, draco::DT_FLOAT32);
    const int tangents = builder.AddAttribute(draco::GeometryAttribute::GENERIC, 4, draco::DT_FLOAT32);
    for (uint32_t face = 0; face < 2; ++face) {
        const auto& [a, b, c] = square.triangles[face];
        builder.SetAttributeValuesForFace(positions, draco::FaceIndex(face), &square.positions[a], &square.positions[b],
                                          &square.positions[c]);
        builder.SetAttributeValuesForFace(tangents, draco::FaceIndex(face), &tangent, &tangent, &tangent);
    }
    draco::Encoder encoder;
    const std::array<float, 4> lowest{-1, -1, -1, -1};
    encoder.SetAttributeExplicitQuantization(draco::GeometryAttribute::GENERIC, kBits, 4, lowest.data(), 2);
    draco::EncoderBuffer buffer;
    REQUIRE(encoder.EncodeMeshToBuffer(*builder.Finalize(), &buffer).ok());
    const size_t view = addView(document.gltf(), asBytes(*buffer.buffer()));
    firstPrimitive(document).at("extensions") = Json::parse(
        concat(R"({"KHR_draco_mesh_compression":{"attributes":{"POSITION":0,"TANGENT":1},"bufferView":)", view, "}}"));
    declareExtension(document.gltf(), "KHR_draco_mesh_compression");

    Document decoded = reloaded(document);
    const std::vector<Vec4> stored =
        readVectors<Vec4>(decoded.gltf(), firstPrimitive(decoded)["attributes"]["TANGENT"]);
    REQUIRE(stored.size() == 4);
    for (const Vec4 got : stored) {
        CHECK(length(got.xyz()) == Approx(1).margin(1e-6));
        CHECK(dot(got.xyz(), tangent.xyz()) > 0.99f);
        CHECK(got.w == -1);
    }
    const TempFolder folder;
    CHECK(askJudge("validate_gltf.js", {writeFile(folder / "scene.glb", encodeGlb(decoded))}).empty());
}

TEST_CASE("Draco and meshopt are the plain mesh") {
    requireSquare(edited([](Gltf& g, Json& p) {
        draco::TriangleSoupMeshBuilder builder;
        builder.Start(2);
        const int id = builder.AddAttribute(draco::GeometryAttribute::POSITION, 3, draco::DT_FLOAT32);
        for (uint32_t face = 0; face < 2; ++face) {
            const Triangle& t = kSquare.triangles[face];
            builder.SetAttributeValuesForFace(id, draco::FaceIndex(face), &kSquare.positions[t[0]],
                                              &kSquare.positions[t[1]], &kSquare.positions[t[2]]);
        }
        draco::EncoderBuffer buffer;
        REQUIRE(draco::Encoder().EncodeMeshToBuffer(*builder.Finalize(), &buffer).ok());
        const size_t view = addView(g, asBytes(*buffer.buffer()));
        p.at("extensions") = Json::parse(
            concat(R"({"KHR_draco_mesh_compression":{"attributes":{"POSITION":0},"bufferView":)", view, "}}"));
        for (Json& accessor : g.json.at("accessors").editItems()) accessor.erase("bufferView");
    }));
    requireSquare(edited([](Gltf& g, Json&) {
        Bytes packed(meshopt_encodeVertexBufferBound(4, 12));
        packed.resize(meshopt_encodeVertexBuffer(packed.data(), packed.size(), kSquare.positions.data(), 4, 12));
        const size_t view = addView(g, packed);
        Json extension = g.json["bufferViews"][view];
        extension.at("byteStride") = 12;
        extension.at("count") = 4;
        extension.at("mode") = "ATTRIBUTES";
        g.json.at("bufferViews").at(0).at("extensions").at("EXT_meshopt_compression") = extension;
        std::fill_n(g.binary.begin(), 48, 0);
    }));
}

TEST_CASE("instances are placed, and a mirrored one still faces the way its normals do") {
    const Scene scene = edited([](Gltf& g, Json& p) {
        p.at("attributes").at("NORMAL") = addAccessor(g, floatElements(std::vector(4, normalize({1, 0, 1}))));
        const size_t shifts = addAccessor(g, floatElements(std::vector<Vec3>{{0, 0, 0}, {5, 0, 0}})),
                     scales = addAccessor(g, floatElements(std::vector<Vec3>{{1, 1, 1}, {-2, 1, 1}}));
        g.json.at("nodes").at(0).at("extensions") = Json::parse(concat(
            R"({"EXT_mesh_gpu_instancing":{"attributes":{"TRANSLATION":)", shifts, R"(,"SCALE":)", scales, "}}}"));
    });
    REQUIRE(scene.surfaces.size() == 2);
    CHECK(scene.surfaces[1].positions[3] == Vec3{1, 2, 0});
    CHECK(areaNormal(scene.surfaces[1], 0) == Vec3{0, 0, 8});
    CHECK(length(scene.surfaces[1].normals[0] - normalize({-0.5f, 0, 1})) < 1e-6);
}

TEST_CASE("indices, offsets, cycles and sizes are checked") {
    const auto faultOf = [](const std::function<void(Json&)>& spoil) {
        return errorOf([&] { edited([&](Gltf& g, Json&) { spoil(g.json); }); });
    };
    CHECK_THAT(faultOf([](Json& j) { j.at("accessors").at(0).at("count") = 3; }), Contains("uses vertex 3 of 3"));
    CHECK_THAT(faultOf([](Json& j) { j.at("accessors").at(0).at("byteOffset") = 4; }),
               Contains("past the end of buffer view"));
    CHECK_THAT(faultOf([](Json& j) { j.at("bufferViews").at(0).at("byteStride") = 200; }),
               Contains("past the end of buffer view"));
    CHECK_THAT(faultOf([](Json& j) { j.at("bufferViews").at(0).at("byteLength") = 1e9; }),
               Contains("scene.gltf: a buffer view reaches past"));
    CHECK_THAT(faultOf([](Json& j) { j.at("nodes").at(0).at("children").push(0); }), Contains("cycle"));
    CHECK_THAT(faultOf([](Json& j) { j.at("nodes").at(0).at("mesh") = 7; }), Contains("meshes[7]"));
    CHECK_THAT(faultOf([](Json& j) { j.at("accessors").at(1).at("count") = 9e8; }), Contains("limit of 200 million"));
    CHECK_THAT(faultOf([](Json& j) {
                   for (size_t i = 1; i <= 1000; ++i)
                       j.at("nodes").push(Json::object({{"children", Json::array({i - 1})}}));
               }),
               Contains("limit of 1000"));
}

TEST_CASE("textures are found however their paths are spelled, and never on a network") {
    const TempFolder folder;
    const Path picture = writeFile(folder / "Maps/Bois é 1.PNG", encodePng(Rgba8Image(1, 1, {9, 8, 7, 255})));
    const auto read = [&](const std::string& uri, Journal& journal) {
        Document document = documentOf(kSquare);
        document.gltf().json.at("images").push(Json::object({{"uri", uri}}));
        document.gltf().json.at("textures").push(Json::object({{"source", 0}}));
        document.gltf().json.at("materials").push(Json::parse(R"({"emissiveTexture": {"index": 0}})"));
        return readScene(writeFile(folder / "scene.gltf", textOf(document)), Images::All, journal).images[0].pixels;
    };
    for (const char* uri : {"Maps/Bois é 1.PNG", "maps\\bois é 1.png", "./Maps/Bois%20%C3%A9%201.PNG"}) {
        Journal journal;
        CHECK(read(uri, journal) == std::vector<Rgba8>{{9, 8, 7, 255}});
        CHECK(std::ranges::any_of(journal.inputs(),
                                  [&](const Path& input) { return std::filesystem::equivalent(input, picture); }));
    }
    for (const auto& bad :
         {std::pair("gone.png", "'gone.png' is missing"), {"http://localhost/a.png", "is not fetched"}}) {
        Journal journal;
        CHECK(read(bad.first, journal) == std::vector<Rgba8>{{188, 188, 188, 255}});
        CHECK_THAT(journal.warnings().at(0), Contains(bad.second));
    }
}

TEST_CASE("a .gltf is read with a byte-order mark, CRLF or UTF-16") {
    const TempFolder folder;
    for (const std::string& text : savedVariants(textOf(documentOf(kSquare)))) {
        Journal journal;
        requireSquare(readScene(writeFile(folder / "scene.gltf", text), Images::None, journal));
    }
}

}  // namespace
}  // namespace bake::test
