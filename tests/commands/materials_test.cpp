// What bake-preview shows of a material's inputs and of a scene's camera, drawn and path-traced.
#include "bake/gltf/gltf_parts.h"
#include "commands/workspace.h"
#include "support/gltf_edit.h"

namespace bake::test {
namespace {

/// A floor of 2 m under an even sky of 1. Texture 0 is black and clear on its left half, where TEXCOORD_0 points, and
/// white on its right half, where TEXCOORD_1 does.
struct Showroom : TempFolder {
    Showroom() {
        const Path sky = writeFile(*this / "sky.exr", encodeExr(Image(16, 8, Vec3::all(1))));
        succeeded(runTool({"prefilter-cubemap", sky, "-o", *this / "env.ktx2", "--size", "8"}));
        succeeded(runTool({"bake-fgd-lut", "-o", *this / "fgd.ktx2", "--size", "32"}));
    }

    /// From straight above, through an orthographic camera that is 4 m wide.
    Image look(const std::string& material, const Words& flags = {}) const {
        Surface floor = floorAt(0, 2);
        floor.uvs = {std::vector(4, Vec2{0.25f, 0.5f}), std::vector(4, Vec2{0.75f, 0.5f})};
        Document document = documentOf(floor);
        Gltf& gltf = document.gltf();
        Rgba8Image halves(2, 1);
        halves.at(1, 0) = {255, 255, 255, 255};
        textureInfo(gltf, {.image = int(addImage(gltf, halves)), .nearest = true});
        gltf.json.at("materials").at(0) = Json::parse(material);
        gltf.json.at("cameras").push(
            Json::parse(R"({"type": "orthographic", "orthographic": {"xmag": 2, "ymag": 2}})"));
        const size_t camera = gltf.json.at("nodes").push(
            Json::parse(R"({"camera": 0, "translation": [0, 0.5, 0], "rotation": [-1, 0, 0, 1]})"));
        gltf.json.at("scenes").at(0).at("nodes").push(camera);
        writeFile(*this / "scene.glb", encodeGlb(document));
        succeeded(runTool(Words{"bake-preview", path(), "-o", *this / "view.exr", "--size", "4x4"} + flags));
        return decodeExr(readFile(*this / "view.exr"));
    }
};

TEST_CASE("the preview and the reference follow a material's inputs, through an orthographic camera") {
    const Showroom room;
    const std::string black =
        R"("pbrMetallicRoughness": {"baseColorTexture": {"index": 0}, "metallicFactor": 0, "roughnessFactor": 0})";
    const std::string matte = R"("KHR_materials_specular": {"specularTexture": {"index": 0}})";
    const std::pair<std::string, float> cases[] = {
        {R"("extensions": {"KHR_materials_ior": {"ior": 3}, "KHR_materials_specular": {"specularFactor": 0.5}})",
         0.125f},
        {R"("emissiveFactor": [0.5, 0.5, 0.5], "emissiveTexture": {"index": 0, "texCoord": 1}, "extensions": {)" +
             matte + "}",
         0.5f},
        {R"("emissiveFactor": [0.5, 0.5, 0.5], "emissiveTexture": {"index": 0, "extensions": {"KHR_texture_transform": {"scale": [2.1, 1]}}})",
         0.54f},
        {R"("extensions": {"KHR_materials_sheen": {"sheenColorFactor": [1, 1, 1], "sheenRoughnessFactor": 1, "sheenColorTexture": {"index": 0}}, )" +
             matte + "}",
         0}};
    for (const auto& [fields, wanted] : cases) {
        for (const Words& flags : {Words{}, Words{"--reference", "--samples", "4096"}}) {
            INFO(fields << flags.size());
            const Image picture = room.look(concat("{", black, ", ", fields, "}"), flags);
            CHECK(picture.at(1, 2).y == Approx(wanted).margin(0.01));
            CHECK(picture.at(0, 2).y == Approx(1).margin(0.01));
        }
    }
    CHECK(room.look(R"({"occlusionTexture": {"index": 0, "strength": 0.75}})").at(1, 1).y == Approx(0.25).margin(0.01));
}

TEST_CASE("coordinates that an optimiser squeezed are laid out anew, and ones that it dropped are missed aloud") {
    const Workspace space;
    Surface floor = floorAt(0, 2);
    floor.uvs = {floor.uvs.at(0), floor.uvs.at(0)};
    for (Vec2& uv : floor.uvs[1]) uv = uv / 16;
    succeeded(runTool({"bake-receivers", writeFile(space / "a.glb", encodeGlb(documentOf(floor))), "-o", space / "out",
                       "--size", "32", "--env", space.sky, "--quality", "draft", "--report", space / "report.json"}));
    CHECK(Json::parse(readText(space / "report.json"))["counts"]["atlas_coverage"].number() > 0.5);

    writeFile(space / "out/scene.glb", encodeGlb(documentOf(floorAt(0, 2))));
    CHECK_THAT(runTool({"bake-preview", space / "out", "-o", space / "a.png", "--size", "4x4"}).err,
               Contains("TEXCOORD_1 is missing"));
}

}  // namespace
}  // namespace bake::test
