#include "bake/gltf/images.h"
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

/// A text FBX in metres. Each object gets the next id, from 1.
class FbxText {
public:
    int add(const std::string& kind, const std::string& name, const std::string& subclass, int parent,
            const std::vector<std::string>& properties = {}, const std::string& body = {}) {
        objects_ +=
            concat(kind, ": ", ++count_, ", \"", kind, "::", name, "\", \"", subclass, "\" {\nProperties70: {\n");
        for (const std::string& property : properties) objects_ += concat("P: ", property, "\n");
        objects_ += concat("}\n", body, "}\n");
        link(count_, parent);
        return count_;
    }

    /// Its corners are the ends of the three axes.
    int addTriangle(int model) {
        return add("Geometry", "", "Mesh", model, {},
                   "Vertices: *9 {\na: 1,0,0,0,1,0,0,0,1\n}\nPolygonVertexIndex: *3 {\na: 0,1,-3\n}\n"
                   "LayerElementColor: 0 {\nMappingInformationType: \"ByPolygonVertex\"\nReferenceInformationType: "
                   "\"Direct\"\n"
                   "Colors: *12 {\na: 0.5,0.5,0.5,1,0.5,0.5,0.5,1,0.5,0.5,0.5,1\n}\n}\n"
                   "Layer: 0 {\nLayerElement: {\nType: \"LayerElementColor\"\nTypedIndex: 0\n}\n}\n");
    }

    void link(int source, int target, const std::string& property = {}) {
        links_ += concat(property.empty() ? "C: \"OO\"," : "C: \"OP\",", source, ",", target,
                         property.empty() ? "" : concat(", \"", property, "\""), "\n");
    }

    Path write(const TempFolder& folder, const std::string& creator = "Some modeller") const {
        return writeFile(folder / "a.fbx",
                         concat("FBXHeaderExtension: {\nFBXVersion: 7400\nCreator: \"", creator,
                                "\"\n}\nGlobalSettings: {\nProperties70: {\nP: ", number("UnitScaleFactor", "100"),
                                "\n}\n}\nObjects: {\n", objects_, "}\nConnections: {\n", links_, "}\n"));
    }

    static std::string number(const char* name, const char* value) {
        return concat("\"", name, R"(", "Number", "", "A",)", value);
    }
    static std::string vector(const char* name, const char* value) {
        return concat("\"", name, R"(", "Vector3D", "", "A",)", value);
    }

private:
    std::string objects_, links_;
    int count_ = 0;
};

TEST_CASE("an FBX node is placed by its pivots and post-rotation, and keeps its geometric transform to itself") {
    const TempFolder folder;
    const auto corners = [&](const std::vector<std::string>& parent, const std::vector<std::string>& child) {
        FbxText fbx;
        const int upper = fbx.add("Model", "parent", "Mesh", 0, parent);
        fbx.addTriangle(upper);
        fbx.addTriangle(fbx.add("Model", "child", "Mesh", upper, child));
        const Scene scene = imported(fbx.write(folder));
        std::vector<Vec3> firsts(2);
        for (const Surface& surface : scene.surfaces)
            firsts[scene.nodes[surface.node].name == "child"] = surface.positions[0];
        return firsts;
    };
    const auto vector = FbxText::vector;
    using Places = std::vector<Vec3>;
    CHECK(relativeError(corners({vector("GeometricTranslation", "0,5,0")}, {}), Places{{1, 5, 0}, {1, 0, 0}}) < 1e-5);
    CHECK(relativeError(corners({vector("PostRotation", "0,0,90")}, {vector("PreRotation", "0,0,90")}),
                        Places{{0, -1, 0}, {1, 0, 0}}) < 1e-5);
    CHECK(relativeError(corners({vector("RotationPivot", "2,0,0"), vector("Lcl Rotation", "0,0,90")},
                                {vector("ScalingPivot", "2,0,0"), vector("Lcl Scaling", "3,3,3")}),
                        Places{{2, -1, 0}, {2, -3, 0}}) < 1e-5);
    CHECK(relativeError(corners({vector("Lcl Scaling", "2,2,2")},
                                {FbxText::number("InheritType", "2"), vector("Lcl Translation", "0,1,0")}),
                        Places{{2, 0, 0}, {1, 2, 0}}) < 1e-5);
}

TEST_CASE("an FBX keeps lights of one name, custom properties, and the materials of each instance") {
    FbxText fbx;
    const int red = fbx.add("Model", "lamp", "Light", 0, {R"("bake", "KString", "", "U", "dynamic")"});
    fbx.add("NodeAttribute", "", "Light", red, {FbxText::vector("Color", "1,0,0")});
    const int blue = fbx.add("Model", "lamp", "Light", 0, {FbxText::vector("Lcl Translation", "4,0,0")});
    fbx.add("NodeAttribute", "", "Light", blue,
            {FbxText::vector("Color", "0,0,1"), R"("bake_radius", "double", "Number", "U",0.5)"});
    const int first =
        fbx.add("Model", "first", "Mesh", 0, {R"("UDP3DSMAX", "KString", "", "U", "mass = 2&cr;&lf;bake = occluder")"});
    const int second = fbx.add("Model", "second", "Mesh", 0);
    fbx.link(fbx.addTriangle(first), second);
    fbx.add("Material", "dark", "", first, {FbxText::vector("DiffuseColor", "0.25,0,0")}, "ShadingModel: \"phong\"\n");
    fbx.add("Material", "pale", "", second, {FbxText::vector("DiffuseColor", "0.75,0,0")}, "ShadingModel: \"phong\"\n");
    const TempFolder folder;
    const Scene scene = imported(fbx.write(folder));
    REQUIRE(scene.lights.size() == 2);
    for (const Light& light : scene.lights) {
        const bool isBlue = light.position.x == 4;
        CHECK(light.intensity == (isBlue ? Vec3{0, 0, 1} : Vec3{1, 0, 0}));
        CHECK(light.radius == (isBlue ? 0.5f : 0));
        CHECK(scene.nodes[light.node].marks.mode == (isBlue ? LightMode::Static : LightMode::Dynamic));
    }
    REQUIRE(scene.surfaces.size() == 2);
    for (const Surface& surface : scene.surfaces) {
        const bool isFirst = scene.nodes[surface.node].name == "first";
        CHECK(scene.materials[surface.material].baseColor.x == (isFirst ? 0.25f : 0.75f));
        CHECK(scene.marksOf(surface).occluderOnly == isFirst);
    }
}

TEST_CASE("Blender's FBX has watts, sRGB vertex colours, metal, and a strength beside its glowing texture") {
    const TempFolder folder;
    writeFile(folder / "white.png", encodePng(Rgba8Image(1, 1, {255, 255, 255, 255})));
    FbxText fbx;
    for (const char* type : {"0", "1"}) {
        fbx.add("NodeAttribute", "", "Light", fbx.add("Model", type, "Light", 0),
                {concat(R"("LightType", "enum", "", "",)", type), FbxText::number("Intensity", "200")});
    }
    const int model = fbx.add("Model", "sign", "Mesh", 0);
    fbx.addTriangle(model);
    const int material = fbx.add("Material", "sign", "", model,
                                 {FbxText::vector("EmissiveColor", "0,0,0"), FbxText::number("EmissiveFactor", "5"),
                                  FbxText::number("ReflectionFactor", "0.75")},
                                 "ShadingModel: \"phong\"\n");
    fbx.link(fbx.add("Texture", "white", "", 0, {}, "RelativeFilename: \"white.png\"\n"), material, "EmissiveColor");
    for (const bool blender : {true, false}) {
        Journal journal;
        const Path file = fbx.write(folder, blender ? "Blender (stable FBX IO) - 3.4.1" : "Some modeller");
        const Scene scene = flatten(readDocument(file, {.lightStrength = 10}, journal), Images::All, journal);
        REQUIRE(scene.lights.size() == 2);
        for (const Light& light : scene.lights)
            CHECK(light.intensity.x == Approx(20 * (!blender                         ? 1
                                                    : light.type == LightType::Point ? 54.351
                                                                                     : 683))
                                           .epsilon(1e-4));
        CHECK(scene.surfaces.at(0).colors.at(0).x == Approx(blender ? 0.21404 : 0.5).epsilon(1e-4));
        CHECK(scene.materials[scene.surfaces[0].material].metallic == (blender ? 0.75f : 0));
        CHECK(emissionAt(scene, {0, 0}) == Vec3::all(5));
    }
}

TEST_CASE("a DAE's lights have their nodes' names and whole cones, and Blender's area lamp is no point") {
    const TempFolder folder;
    const Path file = writeFile(folder / "a.dae", R"(<COLLADA version="1.4.1">
<asset><contributor><authoring_tool>Blender 3.4.1</authoring_tool></contributor></asset>
<library_lights><light id="s"><technique_common><spot><color>2 0 0</color><falloff_angle>60</falloff_angle>
<falloff_exponent>0.25</falloff_exponent></spot></technique_common><extra><technique><spotblend>0.25</spotblend></technique></extra></light>
<light id="a"><technique_common><point><color>1 1 1</color></point></technique_common><extra><technique><type>4</type></technique></extra></light>
</library_lights><library_visual_scenes><visual_scene id="v"><node id="ID7" name="Porch"><instance_light url="#s"/></node>
<node name="Porch"><instance_light url="#s"/></node><node id="Panel"><instance_light url="#a"/></node></visual_scene></library_visual_scenes>
<scene><instance_visual_scene url="#v"/></scene></COLLADA>)");
    Journal journal;
    const Scene scene = readScene(file, Images::All, journal);
    REQUIRE(scene.lights.size() == 2);
    CHECK(scene.nodes[scene.lights[0].node].name == "Porch");
    CHECK(std::ranges::count(scene.nodes, "ID7", &Node::name) == 1);
    CHECK(scene.lights[0].intensity.x == Approx(2 * 54.351).epsilon(1e-4));
    CHECK(scene.lights[0].outerConeAngle == Approx(kPi / 6));
    CHECK(scene.lights[0].innerConeAngle == Approx(kPi / 8));
    CHECK_THAT(journal.warnings().at(0), Contains("'Panel' is left out"));
}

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

TEST_CASE("OBJ and MTL are read as people write them") {
    const TempFolder folder;
    Rgba8Image stripes(4, 1, {0, 0, 0, 255});
    stripes.at(2, 0) = {255, 255, 255, 255};
    writeFile(folder / "two words.png", encodePng(stripes));
    writeFile(folder / "green.png", encodePng(Rgba8Image(1, 1, {0, 255, 0, 255})));
    writeFile(folder / "haze.png", encodePng(Rgba8Image(1, 1, {51, 51, 51, 255})));
    writeFile(folder / "other.mtl", "newmtl unused\nmap_Kd nowhere.png\n");
    const Path file = writeFile(folder / "a.obj",
                                "v 0 0 0\n\tv 1 0 0 # east\n v 0 1 \\\n 0\nvt 0.125 0.5\nusemtl Material #25 \n"
                                "  f 1/1 2/1 3/1\nmtllib other.mtl \"a.mtl\"\n");
    std::vector<std::string> warnings;
    const auto with = [&](const std::string& lines) {
        writeFile(folder / "a.mtl", lines.empty() ? "#" : "newmtl Material #25\n" + lines);
        Journal journal;
        Scene scene = readScene(file, Images::All, journal);
        warnings = journal.warnings();
        return scene;
    };
    const Scene plain = with("  Kd 0.25\n");
    CHECK(cornersOf(plain) == std::vector<Vec3>{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}});
    CHECK(baseColorAt(plain, {0, 0}) == Vec4{0.25f, 0.25f, 0.25f, 1});
    CHECK(warnings.empty());
    for (const char* map :
         {"-s 5 1 1 two words.png ", "-o 0.5 \"two words.png\"", "-blendu on -s 3 -o 0.25 0 two words.png # stripes"})
        CHECK(relativeError(emissionAt(with(concat("Ke 2 2 2\nmap_Ke ", map)), {0, 0}), Vec3::all(2)) < 1e-4);

    const Scene cut = with("map_Kd green.png\nmap_d two words.png");
    CHECK(baseColorAt(cut, {0, 0}) == Vec4{0, 1, 0, 0});
    CHECK(cut.materials[0].alphaMode == AlphaMode::Mask);
    const Scene hazy = with("Kd 1 0 0\nmap_d haze.png\nmap_Pm haze.png");
    CHECK(baseColorAt(hazy, {0, 0}).xyz() == Vec3{1, 0, 0});
    CHECK(baseColorAt(hazy, {0, 0}).w == Approx(0.2));
    CHECK(hazy.materials[0].alphaMode == AlphaMode::Blend);
    CHECK(hazy.images.at(size_t(hazy.materials[0].metallicRoughnessTexture.image)).pixels[0] ==
          Rgba8{255, 255, 51, 255});

    CHECK(baseColorAt(with("map_Kd gone.png"), {0, 0}).x == Approx(0.5).margin(0.005));
    CHECK_THAT(warnings.at(0), Contains("gone.png"));
    with("");
    CHECK_THAT(warnings.at(0), Contains("Material #25"));
}

TEST_CASE(
    "a file outside the scene's folder is named, one outside the root is refused, and an unused one is not read") {
    const TempFolder folder;
    const Path photo = writeFile(folder / "elsewhere/photo.png", encodePng(Rgba8Image(1, 1, {255, 0, 0, 255})));
    writeFile(folder / "elsewhere/far.mtl", "newmtl m\nKd 1 0 0\n");
    writeFile(folder / "game/level/near.mtl", "newmtl m\nmap_Kd link.png\n");
    std::filesystem::create_symlink(photo, folder / "game/level/link.png");
    const auto gltf = [&](const std::string& name, const std::string& materials) {
        return writeFile(folder / "game/level" / name,
                         concat(R"({"asset":{"version":"2.0"},"textures":[{"source":0}],)", materials,
                                R"("images":[{"uri":"../../elsewhere/photo.png"}]})"));
    };
    const auto obj = [&](const std::string& name, const char* library) {
        return writeFile(folder / "game/level" / name,
                         concat("mtllib ", library, "\nv 0 0 0\nv 1 0 0\nv 0 1 0\nusemtl m\nf 1 2 3\n"));
    };
    const std::pair<Path, const char*> cases[] = {
        {gltf("a.gltf", R"("materials":[{"emissiveTexture":{"index":0}}],)"), "photo.png"},
        {obj("b.obj", "../../elsewhere/far.mtl"), "far.mtl"},
        {obj("c.obj", "near.mtl"), "link.png"}};
    for (const auto& entry : cases) {
        INFO(entry.first);
        Journal plain, inside, outside;
        readDocument(entry.first, plain);
        CHECK_THAT(plain.warnings().at(0), Contains(entry.second) && Contains("outside"));
        readDocument(entry.first, {folder.path()}, inside);
        CHECK(inside.warnings().empty());
        CHECK_THAT(errorOf([&] { readDocument(entry.first, {folder / "game"}, outside); }),
                   Contains(entry.second) && Contains("root"));
    }
    Journal journal;
    const Document unused = readDocument(gltf("d.gltf", ""), {folder / "game"}, journal);
    CHECK(journal.inputs().size() == 1);
    CHECK(decodePngOrJpeg(imageFileOf(unused, 0)).pixels[0] == kMissingTexel);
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
