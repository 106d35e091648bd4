#include "bake/image/png_jpeg.h"
#include "bake/scene/surface_point.h"
#include "support/gltf_edit.h"
#include "support/process.h"

namespace bake::test {
namespace {

Scene imported(const Path& file) {
    Journal journal;
    return readScene(file, Images::All, journal);
}

TEST_CASE("OBJ and MTL are read with their textures, however they were saved") {
    const TempFolder folder;
    Rgba8Image picture(1, 2, {255, 0, 0, 255});
    picture.at(0, 1) = {0, 0, 255, 255};
    writeFile(folder / "maps/Wood.PNG", encodePng(picture));
    const auto objects =
        savedVariants("mtllib Room.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0.5 0.75\nusemtl wood\nf 1/1 2/1 3/1\n");
    const auto materials = savedVariants("newmtl wood\nKd 0.8 0.8 0.8\nKe 3 2 1\nmap_Kd maps\\wood.png\n");
    for (size_t i = 0; i < objects.size(); ++i) {
        writeFile(folder / "room.mtl", materials[i]);
        Journal journal;
        const Scene scene = readScene(writeFile(folder / "room.obj", objects[i]), Images::All, journal);
        CHECK(cornersOf(scene) == std::vector<Vec3>{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}});
        CHECK(baseColorAt(scene, {0, 0}).xyz() == Vec3{1, 0, 0});
        CHECK(relativeError(emissionAt(scene, {0, 0}), {3, 2, 1}) < 1e-6);
        CHECK(journal.inputs().size() == 3);
    }
}

TEST_CASE("an FBX in centimetres with Z up arrives in metres with Y up, and its spot light points down") {
    const TempFolder folder;
    const Scene scene = imported(writeFile(folder / "a.fbx", R"(; FBX 7.4.0 project file
FBXHeaderExtension: {
  FBXVersion: 7400
}
GlobalSettings: {
  Properties70: {
    P: "UpAxis", "int", "Integer", "",2
    P: "UpAxisSign", "int", "Integer", "",1
    P: "FrontAxis", "int", "Integer", "",1
    P: "FrontAxisSign", "int", "Integer", "",-1
    P: "CoordAxis", "int", "Integer", "",0
    P: "CoordAxisSign", "int", "Integer", "",1
    P: "UnitScaleFactor", "double", "Number", "",1
  }
}
Objects: {
  Geometry: 1, "Geometry::", "Mesh" {
    Vertices: *9 {
      a: 0,0,0,100,0,0,0,300,200
    }
    PolygonVertexIndex: *3 {
      a: 0,1,-3
    }
  }
  Model: 2, "Model::wall", "Mesh" {
    Version: 232
  }
  NodeAttribute: 3, "NodeAttribute::", "Light" {
    Properties70: {
      P: "LightType", "enum", "", "",2
      P: "Intensity", "Number", "", "A",500
      P: "InnerAngle", "Number", "", "A",30
      P: "OuterAngle", "Number", "", "A",60
    }
  }
  Model: 4, "Model::spot", "Light" {
    Properties70: {
      P: "Lcl Translation", "Lcl Translation", "", "A",0,0,250
      P: "Lcl Rotation", "Lcl Rotation", "", "A",90,0,0
    }
  }
}
Connections: {
  C: "OO",2,0
  C: "OO",1,2
  C: "OO",4,0
  C: "OO",3,4
}
)"));
    CHECK(relativeError(cornersOf(scene), std::vector<Vec3>{{0, 0, 0}, {1, 0, 0}, {0, 2, -3}}) < 1e-6);
    REQUIRE(scene.lights.size() == 1);
    CHECK(relativeError(scene.lights[0].position, {0, 2.5f, 0}) < 1e-6);
    CHECK(relativeError(scene.lights[0].direction, {0, -1, 0}) < 1e-5);
    CHECK(scene.lights[0].outerConeAngle == Approx(kPi / 6));
    CHECK(scene.lights[0].intensity == Vec3::all(5));
}

TEST_CASE("a DAE in centimetres with Z up is read however it was saved, with space before its numbers") {
    const TempFolder folder;
    for (const std::string& text : savedVariants(R"(<?xml version="1.0"?>
<COLLADA version="1.4.1"><asset><unit meter="0.01"/><up_axis>Z_UP</up_axis></asset>
<library_effects><effect id="e"><profile_COMMON><technique sid="t"><lambert><diffuse><color>  1 0 0 1 </color></diffuse>
</lambert></technique></profile_COMMON></effect></library_effects>
<library_geometries><geometry id="g"><mesh><source id="p"><float_array id="a" count="9"> 0 0 0 100 0 0 0 0 200</float_array>
<technique_common><accessor source="#a" count="3" stride="3"><param name="X" type="float"/><param name="Y" type="float"/>
<param name="Z" type="float"/></accessor></technique_common></source>
<vertices id="v"><input semantic="POSITION" source="#p"/></vertices>
<triangles count="1"><input semantic="VERTEX" source="#v" offset="0"/><p>0 1 2</p></triangles></mesh></geometry></library_geometries>
<library_visual_scenes><visual_scene id="s"><node id="n"><instance_geometry url="#g"/></node></visual_scene></library_visual_scenes>
<scene><instance_visual_scene url="#s"/></scene></COLLADA>
)")) {
        CHECK(relativeError(cornersOf(imported(writeFile(folder / "a.dae", text))),
                            std::vector<Vec3>{{0, 0, 0}, {1, 0, 0}, {0, 2, 0}}) < 1e-6);
        CHECK_THAT(errorOf([&] { imported(writeFile(folder / "a.dae", text.substr(0, text.size() - 40))); }),
                   Contains("cut off"));
    }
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
