#include "bake/gltf/plugin/collada_facts.h"
#include "bake/gltf/plugin/fbx_facts.h"
#include "bake/gltf/plugin/ply_length.h"
#include "bake/gltf/plugin/three_ds_facts.h"
#include "bake/gltf/plugin/wavefront_text.h"
#include "fuzz/targets/targets.h"

namespace bake::test {
namespace {

using namespace std::string_view_literals;

/// The first letter picks the reader.
void parseModel(ByteSpan bytes) {
    const char kind = ByteReader(bytes).read<char>();
    const ByteSpan file = bytes.subspan(1);
    ModelFacts facts;
    std::set<std::string> used;
    if (kind == 'f') readFbxFacts(file, facts);
    if (kind == 'd') readColladaFacts(std::string(asText(file)), facts);
    if (kind == '3') readThreeDsFacts(file, facts);
    if (kind == 'o') cleanedObj(asText(file), facts, used);
    if (kind == 'm') cleanedMtl(asText(file), facts);
    if (kind == 'p') requireWholePly(file);
}

constexpr std::string_view kTextFbx = R"(f; FBX
FBXHeaderExtension: { FBXVersion: 7400 Creator: "Blender" }
Definitions: { ObjectType: "Model" { PropertyTemplate: "FbxNode" { Properties70: { P: "InheritType", "enum", "", "",2 } } } }
Objects: {
Model: 1, "Model::a", "Mesh" { Properties70: { P: "RotationOrder", "enum", "", "",4 P: "Lcl Scaling", "", "", "A",1,2,3
P: "UDP3DSMAX", "KString", "", "U", "a=b&cr;" P: "bake", "Enum", "", "U",1, "x~y" } }
NodeAttribute: 2, "NodeAttribute::", "Light" { Properties70: { P: "LightType", "enum", "", "",2 } }
Material: 3, "Material::m", "" { } Texture: 4, "", "" { RelativeFilename: "t" a: 1,2 } }
Connections: { C: "OO",1,0 C: "OO",2,1 C: "OO",3,1 C: "OP",4,3, "DiffuseColor" }
)";

/// One record that holds a number, a name and an array.
constexpr std::string_view kBinaryFbx =
    "fKaydara FBX Binary  \0\x1a\0\xe8\x1c\0\0\x45\0\0\0\3\0\0\0\x1c\0\0\0\1AI\1\0\0\0S\4\0\0\0a\0\1bb\1\0\0\0\0\0\0\0\1\0\0\0\1"sv;

constexpr std::string_view kDae =
    R"(d<COLLADA><library_lights><light id="l"><technique_common><spot><color>1 1 1</color>
<falloff_angle>45</falloff_angle><falloff_exponent>2</falloff_exponent></spot></technique_common></light></library_lights>
<node name="a"><instance_light url="#l"/><node id="b"/></node></COLLADA>)";

/// The file, its editor's part, an object, a light and its colour.
constexpr std::string_view k3ds =
    "3\x4d\x4d\x2f\0\0\0\x3d\x3d\x29\0\0\0\0\x40\x23\0\0\0a\0\0\x46\x1b\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\x11\0\x09\0\0\0\1\2\3"sv;

}  // namespace

FuzzTarget modelsTarget() {
    FuzzTarget target{"models", parseModel};
    target.forgiving = true;
    for (const std::string_view seed :
         {kTextFbx, kBinaryFbx, kDae, k3ds, "omtllib a.mtl \"b c.mtl\"\r\n v 0 1 \\\n2 # x\nusemtl m\n"sv,
          "mnewmtl m\nKd 1\nd -halo 1\nmap_Kd -s 1 2 -mm 0 1 -clamp on 'a.png' # x\n"sv,
          "pply\nformat binary_big_endian 1.0\nelement face 1\nproperty list uchar char i\nend_header\n\1a"sv})
        target.seeds.emplace_back(seed.begin(), seed.end());
    return target;
}

}  // namespace bake::test
