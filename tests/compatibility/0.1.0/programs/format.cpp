// Uses all that the headers of bake/format declare. Structs are filled by position and read by name.
#include <bake/format/baked_folder.h>
#include <bake/format/bytes.h>
#include <bake/format/error.h>
#include <bake/format/json.h>
#include <bake/format/key_light.h>
#include <bake/format/ktx2.h>
#include <bake/format/limits.h>
#include <bake/format/matrix.h>
#include <bake/format/mip_mapping.h>
#include <bake/format/octahedral.h>
#include <bake/format/pixel.h>
#include <bake/format/probes.h>
#include <bake/format/receivers.h>
#include <bake/format/texture.h>
#include <bake/format/vector.h>

#include "expect.h"

namespace {

using namespace bake;

void useVectors() {
    const Vec2 p{3, 4}, q{.x = 1, .y = 6};
    EXPECT(p + q == Vec2{4, 10} && p - q == Vec2{2, -2} && p * 2 == 2 * p && p / 2 == Vec2{1.5f, 2});
    EXPECT(dot(p, q) == 27 && cross(p, q) == 14 && length(p) == 5);
    EXPECT(min(p, q) == Vec2{1, 4} && max(p, q) == Vec2{3, 6});
    const Vec3 a{1, 2, 2}, b{.x = 0, .y = 3, .z = -1};
    EXPECT(a + b == Vec3{1, 5, 1} && a - b == Vec3{1, -1, 3} && a * b == Vec3{0, 6, -2} && -a == a / -1);
    EXPECT(a * 2 == 2 * a && dot(a, b) == 4 && cross(a, b) == Vec3{-8, 1, 3} && length(a) == 3 && a[1] == 2);
    EXPECT(min(a, b) == Vec3{0, 2, -1} && max(a, b) == Vec3{1, 3, 2} && maxComponent(b) == 3 && abs(b).z == 1);
    EXPECT(mix(a, b, 1) == b && near(luminance(Vec3::all(2)), 2) && isFinite(a));
    EXPECT(near(normalize(a), a / 3) && normalize({}, b) == b);
    Vec3 c = a;
    c += a;
    c -= b;
    c *= a;
    c *= 2;
    c[0] = 7;
    EXPECT(c == Vec3{7, 4, 20});
    const Vec4 v{1, 2, 2, 4};
    EXPECT(v.xyz() == a && v.w == 4 && v + v == v * 2 && (v * v).w == 16);
    EXPECT(square(3) == 9 && saturate(2) == 1 && near(kPi, 3.14159f));

    Box box;
    EXPECT(box.empty());
    box.add(a);
    box.add(b);
    EXPECT(box.low == min(a, b) && box.high == max(a, b) && box.size() == Vec3{1, 1, 3} && box.centre().x == 0.5f);
    EXPECT(Box{b, a}.low == b);
    Mat4 shift;
    shift.columns[3] = {1, 2, 2, 1};
    EXPECT(transformPoint(shift * shift, {}) == a * 2 && transformDirection(shift, b) == b && (shift * v).x == 5);
    EXPECT(encodeOctahedral({0, 0, 1}) == Vec2{0.5f, 0.5f} && near(decodeOctahedral({1, 0.5f}), {1, 0, 0}));
}

void useBytesAndErrors() {
    Bytes bytes;
    appendBytes(bytes, asBytes(std::string("ab")));
    padTo(bytes, 3, '-');
    padTo(bytes, 4);
    appendValue(bytes, uint16_t{258});
    appendValue(bytes, 1.5f);
    ByteReader reader{ByteSpan(bytes)};
    EXPECT(asText(reader.take(4)).starts_with("ab-") && reader.read<uint16_t>() == 258 && reader.remaining() == 4);
    EXPECT(reader.readArray<float>(1)[0] == 1.5f && throwsError([&] { reader.take(1); }));

    EXPECT(toText(0.5) == "0.5" && concat("a", 1, ' ', 2.5) == "a1 2.5" && namingFile("f", [] { return 3; }) == 3);
    const Error error("code ", 7);
    const std::runtime_error& base = error;
    EXPECT(std::string(base.what()) == "code 7");
    EXPECT(kMaxImageSide >= 65536 && kMaxImagePixels >= 1 << 30 && kMaxCubeFaceSide >= 8192);
    EXPECT(kMaxAtlasSide >= 16384 && kMaxTriangles >= 200'000'000 && kMaxNesting >= 1000 && kMaxDynamicLights >= 4096);
}

void useJson() {
    Json file = Json::object({{"format_version", 1}, {"on", true}, {"half", 0.5}, {"v", Vec3{1, 2, 3}}});
    file.at("list") = Json::array({"a", std::string("b"), 0.25f});
    file.at("list").at(0) = Json::arrayOf(std::vector{4, 5});
    EXPECT(file.at("list").push(Json()) == 3 && file.at("list").editItems().size() == 4);
    file.erase("half");
    const Json read = Json::parse(file.dump());
    requireFormatVersion(read);
    EXPECT(read.dump(false) == R"({"format_version":1,"on":true,"v":[1,2,3],"list":[[4,5],"b",0.25,null]})");
    EXPECT(read.kind() == Json::Kind::Object && read["on"].kind() == Json::Kind::Boolean);
    EXPECT(read["v"].kind() == Json::Kind::Array && read["v"][0].kind() == Json::Kind::Number);
    EXPECT(read["list"][1].kind() == Json::Kind::String && read["half"].kind() == Json::Kind::Null);
    EXPECT(read.has("on") && read["half"].null() && read["on"].flag() && read["half"].flag(true));
    EXPECT(read["v"].vec3().z == 3 && read["half"].vec3({1, 0, 0}).x == 1 && read["half"].real(2) == 2);
    EXPECT(read["v"].size() == 3 && read["v"].items()[1].number() == 2 && read["v"][2].index() == 3);
    EXPECT(read["half"].index(9) == 9 && read["list"][1].text() == "b" && read["half"].text("c") == "c");
    const JsonMember& member = read.members()[1];
    EXPECT(member.key == "on" && member.value.flag() && file.editMembers().size() == 4);
}

void usePixels() {
    EXPECT(encodeHalf(1) == 0x3c00 && decodeHalf(0xc000) == -2 && encodeUnorm8(0.2f) == 51);
    const Vec3 color{1, 0.5f, 0.25f};
    EXPECT(encodeRgb9e5(color) == 0x81010100 && decodeRgb9e5(0x81010100) == color);
    EXPECT(encodeR11g11b10(color) == 0x681c03c0 && decodeR11g11b10(0x681c03c0) == color);
    EXPECT(encodeRgbm({0.04f, 0, 0})[0] >= 250 && near(decodeRgbm({255, 0, 255, 51}), {0.04f, 0, 0.04f}));
    EXPECT(std::string(kMipMappingNames[size_t(MipMapping::Unreal)]) == "unreal");
    EXPECT(std::string(kMipMappingNames[size_t(MipMapping::Filament)]) == "filament");
    EXPECT(std::string(kMipMappingNames[size_t(MipMapping::Unity)]) == "unity");
    EXPECT(roughnessOfMip(MipMapping::Linear, 16, 1) == 0.25f);
}

void useTextures() {
    using enum PixelFormat;
    std::string names;
    for (const PixelFormat format : {R8, R16f, Rgba8Unorm, Rgbm8, Rgba16f, Rgba32f, Rgb9e5, R11g11b10f, Astc, AstcHdr,
                                     Rgb8, Srgb8, Srgba8, Bgra8, Sbgra8, Rgb16f, Rgb32f})
        names += concat(infoOf(format).name, " ");
    EXPECT(names ==
           "r8 r16f rgba8 rgbm8 rgba16f rgba32f rgb9e5 r11g11b10f astc astc-hdr rgb8 srgb8 srgba8 bgra8 sbgra8 rgb16f "
           "rgb32f ");
    const PixelFormatInfo& info = pixelFormats()[size_t(Rgba16f)];
    EXPECT(info.format == Rgba16f && info.channels == 4 && info.blockBytes == 8 && info.blockSide == 1);
    EXPECT(info.typeSize == 2 && info.largest == 65504 && info.vulkan == 97 && info.dxgi == 10);
    EXPECT(info.glInternal == 0x881A && info.glFormat == 0x1908 && info.glType == 0x140B);
    EXPECT(findPixelFormat(&PixelFormatInfo::vulkan, 123) == Rgb9e5 && throwsError([] { requireImageSize(0, 1); }));

    const TextureShape shape{4, 2, 8, 1};
    EXPECT(shape.width == 4 && shape.height == 2 && shape.depth == 8 && shape.faces == 1);
    EXPECT(shape.widthAt(1) == 2 && shape.heightAt(2) == 1 && shape.imagesAt(1) == 4 && shape.texelsAt(0) == 64);
    EXPECT(checkedShape(4, 2, 8, 1, 1) == shape);
    const Texture texture{R16f, shape, {Bytes(128, 7)}};
    EXPECT(texture.rowBytes(0) == 8 && texture.imageBytes(0) == 16 && texture.levelBytes(0) == 128);
    const Compress pack = [](ByteSpan plain) { return Bytes{plain[0]}; };
    const Expand unpack = [](ByteSpan packed, size_t plainSize) { return Bytes(plainSize, packed[0]); };
    EXPECT(isKtx2(encodeKtx2(texture)) && decodeKtx2(encodeKtx2(texture)).shape == shape);
    const Texture read = decodeKtx2(encodeKtx2(texture, pack), unpack);
    EXPECT(read.format == R16f && read.levels == texture.levels);
}

void useReceivers() {
    const ReceiverRecord record{2, 1, {{{255, 0, 0, 255}}}};
    const ReceiverBatch first{0, 1, {0}, 2}, more{1, 1, {0}, 2, true, 0};
    const Receivers made{4, 9, {ReceiverLight{"lamp", 3}}, {first, more}, {record, record}};
    const Receivers read = parseReceivers(receiversJson(made), asBytes(made.records));
    EXPECT(read.size == 4 && read.max == 9 && read.lights[0].name == "lamp" && read.lights[0].range == 3);
    const ReceiverBatch& batch = read.batches[1];
    EXPECT(batch.first == 1 && batch.count == 1 && batch.lights[0] == 0 && batch.phase == 2);
    EXPECT(batch.additive && batch.base == 0 && sizeof(ReceiverRecord) == 16);
    EXPECT(read.records[1].x == 2 && read.records[1].y == 1 && read.records[1].rgbm[0][0] == 255);
}

void useProbes() {
    IrradianceSh sh{};
    addToSh(sh, {0, 1, 0}, Vec3::all(kPi));
    EXPECT(near(evaluateSh(sh, {0, 1, 0}), Vec3::all(17 / 16.0f)) && shPolynomials({0, 0, 1})[6] == 2);

    const ShadowTexel open{65534, 65535, {1, 2, 3, 0}};
    const KeyLight lamp{1, {8, 4, 0}, {0, 2, 0}, {0, -1, 0}, {}, {}, 0, 1, 0.001f, 10, 1, {open}};
    const KeyLightSample sample = sampleKeyLight(lamp, {}, 0.1f);
    EXPECT(near(sample.toLight, {0, 1, 0}) && near(sample.illuminance, {2, 1, 0}, 0.02f) && !lamp.directional());

    const ProbeGrid made{{1, 2, 3}, 0.5f, {1, 2, 1}, {"lamp"}, std::vector(4, sh), {lamp}};
    ProbeGrid grid = parseProbes(probesJson(made), probesBinary(made));
    grid.move({1, 0, 0});
    EXPECT(grid.origin == Vec3{2, 2, 3} && grid.spacing == 0.5f && grid.counts[1] == 2 && grid.lights[0] == "lamp");
    EXPECT(grid.sh == made.sh && grid.probeCount() == 2 && grid.cellOf(1)[1] == 1 && grid.positionOf(1).y == 2.5f);
    const KeyLight& key = grid.keyLights.at(0);
    EXPECT(key.layer == 1 && key.intensity.x == 8 && key.position == Vec3{1, 2, 0} && key.direction.y == -1);
    EXPECT(key.right == Vec3{} && key.up == Vec3{} && key.coneScale == 0 && key.coneOffset == 1);
    EXPECT(key.inverseRange == 0.001f && key.depth == 10 && key.size == 1);
    EXPECT(key.shadows[0].near == 65534 && key.shadows[0].far == 65535 && key.shadows[0].share[2] == 3);
}

void useFolders(const std::string& release) {
    const BakedCubemap sky{{Texture{}, 2}, MipMapping::Unity, {Vec3{1, 1, 1}}, {0, 1, 0}, Vec3::all(4 * kPi)};
    const ScaledTexture& stored = sky;
    EXPECT(stored.texture.levels.empty() && stored.scale == 2 && sky.mapping == MipMapping::Unity);
    EXPECT(sky.sh[0].x == 1 && sky.sunDirection.y == 1 && sky.sunIlluminance.x > 12 && near(sky.average().x, 2));
    const BakedFolder made{sky, {}, Texture{}, {}, ScaledTexture{}, {}, ProbeGrid{}, {}};
    EXPECT(made.environment && !made.sheen && made.fgd && !made.specularOcclusion && made.lightmap);
    EXPECT(!made.receivers && made.probes && !made.keyedProbes && made.bestProbes() != nullptr);

    const BakedFolder read = loadBakedFolder(filesIn(release + "/folders/keyed"));
    EXPECT(read.environment && read.lightmap && read.receivers && read.bestProbes()->keyLights.size() == 2);
    EXPECT(throwsError([&] { loadBakedFolder(filesIn(release + "/folders/astc"), nullptr); }));
}

void useAll(const std::string& release) {
    useVectors();
    useBytesAndErrors();
    useJson();
    usePixels();
    useTextures();
    useReceivers();
    useProbes();
    useFolders(release);
}

}  // namespace

int main(int count, char** words) { return runProgram(count, words, useAll); }
