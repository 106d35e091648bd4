// The rarer formats: 3DS, glTF 1.0 and PLY, and Blender's own, which is refused.
#include "gltf/imported.h"
#include "support/process.h"

namespace bake::test {
namespace {

TEST_CASE("a 3DS spot stands where it says, once, and has whole angles") {
    const auto chunk = [](uint16_t tag, const std::string& body) {
        Bytes header;
        appendValue(header, tag);
        appendValue(header, uint32_t(body.size() + 6));
        return std::string(asText(header)) + body;
    };
    const auto floats = [](const std::vector<float>& values) { return std::string(asText(asBytes(values))); };
    const auto shorts = [](const std::vector<uint16_t>& values) { return std::string(asText(asBytes(values))); };
    const std::string lampName = std::string("lamp") + '\0';
    const std::string floorName = std::string("floor") + '\0';
    const std::string mesh =
        chunk(0x4110, shorts({3}) + floats({0, 0, 0, 1, 0, 0, 0, 1, 0})) + chunk(0x4120, shorts({1, 0, 1, 2, 0}));
    const std::string lamp =
        floats({1, 0, 2}) + chunk(0x10, floats({1, 0.5f, 0})) + chunk(0x4610, floats({1, 0, 0, 30, 60}));
    const std::string node = chunk(0xB010, lampName + shorts({0, 0, 0xffff})) +
                             chunk(0xB020, shorts({0, 0, 0, 0, 0, 1, 0, 0, 0, 0}) + floats({1, 0, 2}));
    const TempFolder folder;
    const Scene scene = imported(
        writeFile(folder / "a.3ds", chunk(0x4D4D, chunk(0x3D3D, chunk(0x4000, floorName + chunk(0x4100, mesh)) +
                                                                    chunk(0x4000, lampName + chunk(0x4600, lamp))) +
                                                      chunk(0xB000, chunk(0xB007, node)))));
    CHECK(cornersOf(scene).size() == 3);
    REQUIRE(scene.lights.size() == 1);
    CHECK(relativeError(scene.lights[0].position, {1, 2, 0}) < 1e-5);
    CHECK(relativeError(scene.lights[0].direction, {0, -1, 0}) < 1e-5);
    CHECK(scene.lights[0].intensity == Vec3{1, 0.5f, 0});
    CHECK(scene.lights[0].innerConeAngle == Approx(kPi / 12));
    CHECK(scene.lights[0].outerConeAngle == Approx(kPi / 6));
}

TEST_CASE("glTF 1.0 is read") {
    const TempFolder folder;
    writeFile(folder / "a.bin", asBytes(std::vector<Vec3>{{0, 0, 0}, {1, 0, 0}, {0, 2, 0}}));
    const Scene scene = imported(writeFile(folder / "a.gltf", R"({"asset": {"version": "1.0"}, "scene": "s",
"scenes": {"s": {"nodes": ["n"]}}, "nodes": {"n": {"meshes": ["m"], "translation": [0, 0, 3]}},
"meshes": {"m": {"primitives": [{"attributes": {"POSITION": "p"}, "mode": 4}]}},
"accessors": {"p": {"bufferView": "v", "byteOffset": 0, "componentType": 5126, "count": 3, "type": "VEC3"}},
"bufferViews": {"v": {"buffer": "b", "byteOffset": 0, "byteLength": 36}},
"buffers": {"b": {"byteLength": 36, "uri": "a.bin"}}})"));
    CHECK(cornersOf(scene) == std::vector<Vec3>{{0, 0, 3}, {1, 0, 3}, {0, 2, 3}});
}

TEST_CASE("a file of Blender's own is an error that says to export it") {
    const TempFolder folder;
    CHECK_THAT(errorOf([&] { imported(writeFile(folder / "a.blend", "BLENDER-v304REND")); }),
               Contains("a.blend: Blender's own files are not read; export it as glTF"));
}

TEST_CASE("a PLY is read, and refused if it is cut off or claims too much") {
    const TempFolder folder;
    const auto ply = [](const char* vertices) {
        return concat("ply\nformat ascii 1.0\nelement vertex ", vertices,
                      "\nproperty float x\nproperty float y\nproperty float z\nelement face 1\n",
                      "property list uchar int vertex_indices\nend_header\n0 0 0\n1 0 0\n0 1 0\n3 0 1 2\n");
    };
    CHECK(cornersOf(imported(writeFile(folder / "a.ply", ply("3")))).size() == 3);
    for (size_t size = 3; size + 1 < ply("3").size(); size += 9) {
        CHECK_THAT(errorOf([&] { imported(writeFile(folder / "a.ply", ply("3").substr(0, size))); }),
                   Contains("a.ply") && Contains("cut off"));
    }
    CHECK_THAT(errorOf([&] { imported(writeFile(folder / "a.ply", ply("2000000000"))); }), Contains("cut off"));
}

}  // namespace
}  // namespace bake::test
