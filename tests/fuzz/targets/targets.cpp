#include "fuzz/targets/targets.h"

#include "bake/format/json.h"
#include "bake/gltf/flatten.h"
#include "bake/gltf/patch.h"
#include "bake/image/dds.h"
#include "bake/image/ktx1.h"
#include "bake/image/radiance.h"
#include "bake/image/texel_codec.h"
#include "bake/image/texture_file.h"
#include "bake/pipeline/project.h"
#include "bake/scene/shapes.h"

namespace bake::test {
namespace {

Bytes bytesOf(std::string_view text) { return {text.begin(), text.end()}; }

void decodeLevels(const Texture& texture) {
    for (size_t level = 0; level < texture.levels.size() && texture.shape.texelsAt(0) < 1 << 20; ++level)
        decodeTexels(texture, level);
}

std::vector<Bytes> textureSeeds(const char* extension) {
    const std::vector<float> values(24, 0.5f);
    std::vector<Bytes> seeds;
    for (const PixelFormat format : {PixelFormat::Rgba16f, PixelFormat::Rgb9e5}) {
        seeds.push_back(encodeTextureFile(encodeTexels({{2, 2, 0, 6}, 1, {values, values}}, format), extension,
                                          format == PixelFormat::Rgb9e5));
    }
    return seeds;
}

void parseScene(ByteSpan bytes) {
    Journal journal;
    Document document = parseGltf(bytes, "/nonexistent/scene.glb", journal);
    addMissingNormals(document), addMissingTangents(document);
    flatten(document, Images::None, journal);
    encodeGlb(document);
}

std::vector<Bytes> sceneSeeds() {
    Scene scene;
    addSurface(scene, quad({}, {1, 0, 0}, {0, 1, 0}), {.emission = {2, 2, 2}});
    addLight(scene, {.name = "lamp", .type = LightType::Spot, .intensity = {1, 1, 1}});
    return {encodeGlb(toDocument(scene)), bytesOf(R"({"asset":{"version":"2.0"},"scenes":[{"nodes":[0]}],
"nodes":[{"children":[1],"matrix":[1,0,0,0,0,1,0,0,0,0,1,0,0,0,0,1]},{"mesh":0,"extensions":{"EXT_mesh_gpu_instancing":{"attributes":{"SCALE":0}}}}],
"meshes":[{"primitives":[{"attributes":{"POSITION":0,"_C":0},"mode":5,"targets":[{"POSITION":0}],"extras":{"visibility_cone":{"attribute":"_C","precision":"f16"}}}]}],
"accessors":[{"bufferView":0,"componentType":5121,"count":3,"type":"VEC3","sparse":{"count":1,"indices":{"bufferView":0,"componentType":5121},"values":{"bufferView":0}}}],
"bufferViews":[{"buffer":0,"byteLength":12,"byteStride":4}],"buffers":[{"byteLength":12,"uri":"data:;base64,AAAAAAEAAAAAAQAA"}]})")};
}

/// The JSON, a zero byte, and the binary file.
void parseLists(ByteSpan bytes) {
    const size_t end = asText(bytes).find('\0');
    if (end == std::string_view::npos) throw Error("cut off");
    const std::string_view json = asText(bytes.first(end));
    if (Json::parse(json).has("batches")) return void(parseReceivers(json, bytes.subspan(end + 1)));
    for (const KeyLight& light : parseProbes(json, bytes.subspan(end + 1)).keyLights)
        sampleKeyLight(light, {1, 2, 3}, 0.5f);
}

std::vector<Bytes> listSeeds() {
    const Receivers receivers{4, 1, {{"a", 1}}, {{0, 1, {0}}, {1, 1, {0}, 0, true, 0}}};
    const ProbeGrid grid{{}, 1, {1, 1, 1}, {"a"}, {}, {{.size = 2}}};
    return {bytesOf(receiversJson(receivers) + std::string(33, '\0')),
            bytesOf(probesJson(grid) + std::string(1 + 2 * sizeof(IrradianceSh) + 4 * sizeof(ShadowTexel), '\0'))};
}

void parseReflectionsFile(ByteSpan bytes) {
    const Texture twoTiles{
        PixelFormat::Rgb9e5, {kReflectionTileSide, 2 * kReflectionTileSide}, std::vector<Bytes>(kReflectionMips)};
    for (const ReflectionProbe& probe : parseReflections(asText(bytes), twoTiles).probes)
        probe.touches({{}, {1, 1, 1}});
}

Bytes reflectionsSeed() {
    const Box room{{-1, -1, -1}, {1, 2, 3}};
    std::string json =
        reflectionsJson({{"a"}, {{{}, 0.5f, room, room, 0.2f, {{0, 2}, {1, 3}}}}, {PixelFormat::Rgb9e5}});
    json.erase(json.rfind('}') + 1);
    return bytesOf(json);
}

void parseProjectFile(ByteSpan bytes) {
    // A wildcard would walk this machine's folders.
    if (asText(bytes).find_first_of("*\\") != std::string_view::npos) return;
    const std::vector<ToolKeys> keys(3,
                                     {{"size", KeyKind::Value}, {"env", KeyKind::File}, {"mirror", KeyKind::Switch}});
    parseProject(bytes, "/nonexistent", "out", "", keys);
}

}  // namespace

std::vector<FuzzTarget> fuzzTargets() {
    using namespace std::string_view_literals;
    return {
        {"radiance",
         [](ByteSpan bytes) { decodeRadiance(bytes); },
         {bytesOf(
             "#?RADIANCE\nEXPOSURE=2\n\n-Y 2 +X 8\n\2\2\0\10\10\1\2\3\4\5\6\7\10\x88\1\x88\2\x88\x80\x40\x41\x42\x80\1\1\1\7"sv)}},
        {"ktx2", [](ByteSpan bytes) { decodeLevels(decodeKtx2(bytes, expandZstandard)); }, textureSeeds(".ktx2")},
        {"ktx", [](ByteSpan bytes) { decodeLevels(decodeKtx1(bytes)); }, textureSeeds(".ktx")},
        {"dds", [](ByteSpan bytes) { decodeLevels(decodeDds(bytes)); }, textureSeeds(".dds")},
        {"gltf", parseScene, sceneSeeds()},
        {"lists", parseLists, listSeeds()},
        {"reflections", parseReflectionsFile, {reflectionsSeed()}},
        {"project",
         parseProjectFile,
         {bytesOf(
             "format_version = 1\n[budget]\nbytes = 9\n[defaults.mesh]\nmirror = true\n[profile.a.scene]\nsize = 2\n"
             "[[scene]]\nfile = ['a.glb']\nfolder = '.'\nenv = 'b'\nshards = 2\ncones = {size = 1}\n")},
         false}};
}

}  // namespace bake::test
