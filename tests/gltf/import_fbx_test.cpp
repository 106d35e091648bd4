// FBX files.
#include "bake/image/png_jpeg.h"
#include "bake/scene/surface_point.h"
#include "gltf/imported.h"
#include "support/process.h"

namespace bake::test {
namespace {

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

}  // namespace
}  // namespace bake::test
