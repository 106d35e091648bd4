#include "fuzz/targets/targets.h"

#include "bake/format/json.h"
#include "bake/gltf/flatten.h"
#include "bake/gltf/patch.h"
#include "bake/image/dds.h"
#include "bake/image/exr.h"
#include "bake/image/exr_zip.h"
#include "bake/image/gain_map.h"
#include "bake/image/ktx1.h"
#include "bake/image/png_jpeg.h"
#include "bake/image/radiance.h"
#include "bake/image/sky_layout.h"
#include "bake/image/texel_codec.h"
#include "bake/image/texture_file.h"
#include "bake/pipeline/project.h"
#include "bake/scene/shapes.h"

namespace bake::test {
namespace {

Bytes bytesOf(std::string_view text) { return {text.begin(), text.end()}; }

void parseSky(Picture picture) {
    if (picture.image.pixels.size() < 1 << 16) environmentOfPicture(picture, PictureLayout::Auto);
}

void parseTexture(ByteSpan bytes) {
    // Under supercompression a small file may hold a texture of gigabytes.
    if (isKtx2(bytes)) {
        const auto header = ByteReader(bytes).read<std::array<uint32_t, 8>>();
        if (double(header[5]) * header[6] * std::max(header[7], 1u) > 1 << 18) throw Error("too large to try");
    }
    const Texture texture = decodeTextureFile(bytes);
    for (size_t level = 1; level < texture.levels.size(); ++level) decodeTexels(texture, level);
    if (texture.shape.depth == 0) pictureOfTexture({texture}, bytes);
}

/// The width, the number of lines and which channels are halves, and then a block. A block that does not inflate is
/// tried as plain bytes too, since damage seldom leaves a checksum right.
void parseExrBlock(ByteSpan bytes) {
    const auto [width, lines, halves] = ByteReader(bytes).read<std::array<uint8_t, 3>>();
    ExrLine line{size_t(width % 32 + 1)};
    for (int channel = 0; channel < 4; ++channel) {
        const bool half = (halves >> channel & 1) != 0;
        if (channel > 0) line.rgb[size_t(3 - channel)] = {line.words, half};
        line.words += half ? line.width : 2 * line.width;
    }
    std::vector<Vec3> pixels(line.width * size_t(lines % 16 + 1));
    if (inflateExrBlock(bytes.subspan(3), line, pixels)) return;
    Bytes plain(bytes.begin() + 3, bytes.end());
    plain.resize(2 * line.words * pixels.size() / line.width);
    inflateExrBlock(plain, line, pixels);
    throw Error("damaged");
}

/// What is read of a PNG or a JPEG beside its pixels.
void parsePictureNotes(ByteSpan bytes) {
    std::vector<std::string> doubts;
    Image picture(2, 2, Vec3::all(0.5f));
    if (const std::optional<StatedColor> color = colorOfCodePoints(bytes, doubts))
        convertToLinear(picture.pixels, *color, doubts);
    if (isPng(bytes)) convertToLinear(picture.pixels, colorOfPngChunks(bytes), doubts);
    if (!isJpeg(bytes)) return;
    requireWholePngOrJpeg(bytes);
    if (const std::optional<GainMap> map = findGainMap(bytes))
        applyGainMap(picture, *map, Image(1, 1, Vec3::all(0.5f)));
}

std::vector<Bytes> pictureNoteSeeds() {
    using namespace std::string_literals;
    const auto afterAJpeg = [](const std::string& segment) {
        return bytesOf("\xFF\xD8\xFF\xD9\xFF\xD8\xFF\xE1\0"s + char(segment.size() + 2) + segment + "\xFF\xD9");
    };
    return {bytesOf("\x89PNG\r\n\x1a\n\0\0\0\4cICP\11\20\0\1crc.\0\0\0\4gAMA\0\1\0\0crc.\0\0\0\40cHRM"s +
                    std::string(36, '\1') + "\0\0\0\0IENDcrc."s),
            afterAJpeg("ns.adobe.com/hdr-gain-map/ h:Gamma='2'><h:GainMapMax><l>1</l><l>2</l><l>3</l></h:GainMapMax>"),
            afterAJpeg("urn:iso:std:iso:ts:21496:-1\0\0\0\0\0\10"s + std::string(32, '\1'))};
}

std::vector<Bytes> textureSeeds(const char* extension) {
    const std::vector<float> values(24, 0.5f);
    std::vector<Bytes> seeds;
    for (const PixelFormat format : {PixelFormat::Rgba16f, PixelFormat::Rgb9e5}) {
        seeds.push_back(encodeTextureFile(encodeTexels({{2, 2, 0, 6}, 1, {values, values}}, format), extension,
                                          format == PixelFormat::Rgb9e5));
    }
    // The same bytes as 16-bit integers, which no baker writes: in KTX2 by Vulkan's code, in KTX by OpenGL's, and in
    // DDS by Direct3D's.
    Bytes foreign = encodeTextureFile(encodeTexels({{2, 2, 0, 6}, 1, {values}}, PixelFormat::Rgba16f), extension);
    if (isKtx2(foreign)) foreign[12] = 91;
    if (isKtx1(foreign))
        std::ranges::copy(std::array{0x03, 0x14, 0, 0, 2, 0, 0, 0, 0x08, 0x19, 0, 0, 0x5B, 0x80}, foreign.begin() + 16);
    if (isDds(foreign)) foreign[84] = 36;
    seeds.push_back(foreign);
    return seeds;
}

void parseScene(ByteSpan bytes) {
    Journal journal;
    Document document = parseGltf(bytes, "/nonexistent/scene.glb", journal);
    addMissingNormals(document);
    addMissingTangents(document);
    flatten(document, Images::None, journal);
    encodeGlb(document);
}

std::vector<Bytes> sceneSeeds() {
    Scene scene;
    addSurface(scene, quad({}, {1, 0, 0}, {0, 1, 0}), {.emission = {2, 2, 2}});
    addLight(scene, {.name = "lamp", .type = LightType::Spot, .intensity = {1, 1, 1}});
    return {
        encodeGlb(toDocument(scene)), bytesOf(R"({"asset":{"version":"2.0"},"scenes":[{"nodes":[0]}],
"nodes":[{"children":[1],"matrix":[1,0,0,0,0,1,0,0,0,0,1,0,0,0,0,1]},{"mesh":0,"extensions":{"EXT_mesh_gpu_instancing":{"attributes":{"SCALE":0}}}}],
"meshes":[{"primitives":[{"attributes":{"POSITION":0,"_C":0},"mode":5,"targets":[{"POSITION":0}],"extras":{"visibility_cone":{"attribute":"_C","precision":"f16"}}}]}],
"accessors":[{"bufferView":0,"componentType":5121,"count":3,"type":"VEC3","sparse":{"count":1,"indices":{"bufferView":0,"componentType":5121},"values":{"bufferView":0}}}],
"bufferViews":[{"buffer":0,"byteLength":12,"byteStride":4}],"buffers":[{"byteLength":12,"uri":"data:;base64,AAAAAAEAAAAAAQAA"}]})"),
        bytesOf(
            R"({"asset":{"version":"2.0"},"extensionsRequired":["A"],"nodes":[{"mesh":0,"skin":0,"weights":[1],"camera":0},{}],
"skins":[{"joints":[1,0]}],"cameras":[{"orthographic":{"ymag":1}}],"textures":[{"source":0}],"images":[{"name":"c","uri":"a"}],
"materials":[{"extensions":{"KHR_materials_pbrSpecularGlossiness":{},"KHR_materials_volume":{"attenuationDistance":1},"KHR_materials_ior":{"ior":2}}}],
"meshes":[{"primitives":[{"attributes":{"POSITION":0,"NORMAL":0,"TEXCOORD_0":0,"JOINTS_0":0,"WEIGHTS_0":0},"material":0,"targets":[{"POSITION":0}],
"extras":{"visibility_cone":{"texture":{"index":1},"image":"c"}}}]}],"accessors":[{"bufferView":0,"componentType":5121,"count":3,"type":"VEC4"}],
"bufferViews":[{"buffer":0,"byteLength":12}],"buffers":[{"byteLength":12,"uri":"data:;base64,AAAAAAEAAAAAAQAA"}]})")};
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
    const std::vector<ToolKeys> keys(
        4, {{"size", KeyKind::Value}, {"env", KeyKind::File}, {"mirror", KeyKind::Switch}, {"target", KeyKind::Value}});
    parseProject(bytes, "/nonexistent", "out", "", keys);
}

}  // namespace

std::vector<FuzzTarget> fuzzTargets() {
    using namespace std::string_view_literals;
    return {
        {"radiance",
         [](ByteSpan bytes) { decodeRadiance(bytes); },
         {bytesOf(
             "#?RADIANCE\nEXPOSURE=2\nCOLORCORR=1 2 1\nPRIMARIES=.7 .3 .2 .8 .1 0 .3 .3\n\n-Y 2 +X 8\n\2\2\0\10\10\1\2\3\4\5\6\7\10\x88\1\x88\2\x88\x80\x40\x41\x42\x80\1\1\1\7"sv)}},
        {"ktx2", parseTexture, textureSeeds(".ktx2")},
        {"ktx", parseTexture, textureSeeds(".ktx")},
        {"dds", parseTexture, textureSeeds(".dds")},
        {"exr",
         [](ByteSpan bytes) { parseSky(decodeExrPicture(bytes)); },
         {encodeExr(Image(16, 12, {1, 2, 3}), ExrPacking::Deflate)}},
        // zlib's stored block of eight bytes of 1, and their Adler sum.
        {"exr_zip", parseExrBlock, {bytesOf("\0\0\17\x78\1\1\10\0\xf7\xff\1\1\1\1\1\1\1\1\0\x2c\0\11"sv)}, false},
        {"picture_notes", parsePictureNotes, pictureNoteSeeds(), false, true},
        modelsTarget(),
        exportTarget(),
        {"gltf", parseScene, sceneSeeds()},
        {"lists", parseLists, listSeeds()},
        {"reflections", parseReflectionsFile, {reflectionsSeed()}},
        {"project",
         parseProjectFile,
         {bytesOf(
             "format_version = 1\n[budget]\nbytes = 9\n[defaults.mesh]\nmirror = true\n[profile.a.scene]\nsize = 2\n"
             "[[scene]]\nfile = ['a.glb']\nfolder = '.'\nenv = 'b'\nshards = 2\ncones = {size = 1}\n"
             "export = {target = 'c', folder = 'd'}\nbudget.gpu-bytes = 1\n")},
         false}};
}

}  // namespace bake::test
