#include "bake/format/device_export.h"

#include "bake/format/device_fields.h"
#include "bake/format/limits.h"

namespace bake {
namespace {

using enum PixelFormat;
using Signature = std::array<char, 8>;

constexpr Signature kLightingSignature{'B', 'A', 'K', 'E', 'L', 'G', 'H', 'T'};
constexpr Signature kPageSignature{'B', 'A', 'K', 'E', 'P', 'A', 'G', 'E'};
constexpr uint64_t kFormatVersion = 2;

struct Header {
    Signature signature{};
    uint64_t formatVersion = 0;
    uint64_t length = 0;  ///< Of the whole file, which tells one that is cut off from one that is damaged.
    uint64_t identity = 0;
};
static_assert(sizeof(Header) == 32);

Bytes withHeader(const Signature& signature, uint64_t identity, const Bytes& body) {
    Bytes file;
    appendValue(file, Header{signature, kFormatVersion, sizeof(Header) + body.size(), identity});
    appendBytes(file, body);
    return file;
}

LoadFault checkHeader(ByteSpan bytes, const Signature& signature, const Header& header) {
    const size_t known = std::min(bytes.size(), signature.size());
    if (asText(bytes.first(known)) != std::string_view(signature.data(), known)) return LoadFault::NotAnExport;
    if (bytes.size() < sizeof(Header)) return LoadFault::CutOff;
    if (header.formatVersion > kFormatVersion) return LoadFault::NewerFormat;
    if (header.length > bytes.size()) return LoadFault::CutOff;
    const bool whole = header.formatVersion == kFormatVersion && header.length == bytes.size();
    return whole ? LoadFault::None : LoadFault::Damaged;
}

/// A flag, and the part if it is there.
template <class Part, class Append>
void appendOptional(Bytes& bytes, const std::optional<Part>& part, const Append& append) {
    appendNumber(bytes, part ? 1 : 0);
    if (part) append(bytes, *part);
}

float readPositive(FieldReader& reader) {
    const float value = reader.real();
    reader.require(value > 0 && std::isnormal(value));
    return value;
}

void appendCubemap(Bytes& bytes, const DeviceCubemap& cubemap) {
    appendTexture(bytes, cubemap.texture);
    appendValue(bytes, cubemap.scale);
    appendValue(bytes, cubemap.octaves);
    appendNumber(bytes, size_t(cubemap.mapping));
    appendNumber(bytes, size_t(cubemap.lobe));
    appendValue(bytes, cubemap.sh);
    appendValue(bytes, cubemap.sunDirection);
    appendValue(bytes, cubemap.sunIlluminance);
    appendValue(bytes, cubemap.sunAngularRadius);
}

DeviceCubemap readCubemap(FieldReader& reader) {
    constexpr float kMostOctaves = 64;
    DeviceCubemap cubemap;
    cubemap.texture = readTexture(reader, {Astc, Etc2Rgb, Rgb9e5});
    reader.require(cubemap.texture.shape.faces == 6);
    cubemap.scale = readPositive(reader);
    cubemap.octaves = reader.real();
    const bool linear = cubemap.texture.format == Rgb9e5;
    reader.require(linear ? cubemap.octaves == 0 : cubemap.octaves > 0 && cubemap.octaves <= kMostOctaves);
    cubemap.mapping = MipMapping(reader.number(0, uint32_t(std::size(kMipMappingNames) - 1)));
    cubemap.lobe = LobeKind(reader.number(0, uint32_t(std::size(kLobeNames) - 1)));
    for (Vec3& coefficient : cubemap.sh) coefficient = reader.vector();
    cubemap.sunDirection = reader.vector();
    cubemap.sunIlluminance = reader.vector();
    cubemap.sunAngularRadius = reader.real();
    return cubemap;
}

Texture readTable(FieldReader& reader, PixelFormat format, bool volume) {
    Texture table = readTexture(reader, {format});
    reader.require(table.shape.faces == 1 && (table.shape.depth > 0) == volume && table.levels.size() == 1);
    return table;
}

void appendReflectionProbe(Bytes& bytes, const ReflectionProbe& probe) {
    for (const Vec3 point : {probe.centre, probe.walls.low, probe.walls.high, probe.reach.low, probe.reach.high})
        appendValue(bytes, point);
    appendValue(bytes, probe.yaw);
    appendValue(bytes, probe.fade);
    appendNumber(bytes, probe.tiles.size());
    for (const ReflectionTile& tile : probe.tiles) {
        appendNumber(bytes, tile.layer);
        appendValue(bytes, tile.range);
        appendValue(bytes, tile.seen);
        appendValue(bytes, tile.direct);
    }
}

AmbientCube readAmbientCube(FieldReader& reader) {
    AmbientCube cube;
    for (Vec3& face : cube) {
        face = reader.vector();
        reader.require(abs(face) == face);
    }
    return cube;
}

Box readBox(FieldReader& reader) {
    const Box box{reader.vector(), reader.vector()};
    reader.require(min(box.low, box.high) == box.low);
    return box;
}

ReflectionProbe readReflectionProbe(FieldReader& reader, uint32_t lights) {
    ReflectionProbe probe{reader.vector()};
    probe.walls = readBox(reader);
    probe.reach = readBox(reader);
    probe.yaw = reader.real();
    probe.fade = readPositive(reader);
    const uint32_t tiles = reader.number(0, 1 + lights);
    for (uint32_t index = 0; index < tiles && !reader.failed(); ++index) {
        const uint32_t leastLayer = probe.tiles.empty() ? 0 : probe.tiles.back().layer + 1;
        probe.tiles.push_back({reader.number(leastLayer, lights), readPositive(reader), readAmbientCube(reader),
                               readAmbientCube(reader)});
    }
    return probe;
}

void appendReflections(Bytes& bytes, const DeviceReflections& reflections) {
    appendNumber(bytes, reflections.probes.size());
    for (const ReflectionProbe& probe : reflections.probes) appendReflectionProbe(bytes, probe);
    for (const TiledImage& mip : reflections.mips) appendTiledImage(bytes, mip);
    appendValue(bytes, reflections.coarseScale);
    appendBytes(bytes, asBytes(reflections.coarse));
}

DeviceReflections readReflections(FieldReader& reader, size_t lights) {
    DeviceReflections reflections;
    const uint32_t count = reader.number(1, kMaxReflectionProbes);
    size_t tiles = 0;
    for (uint32_t index = 0; index < count; ++index) {
        reflections.probes.push_back(readReflectionProbe(reader, uint32_t(lights)));
        tiles += reflections.probes.back().tiles.size();
    }
    const auto [across, down] = reflectionGridOf(count);
    for (size_t mip = 0; mip < reflections.mips.size(); ++mip) {
        const int side = kReflectionTileSide >> mip;
        reflections.mips[mip] = readTiledImage(reader, {across * side, down * side, 1 + lights});
    }
    reflections.coarseScale = readPositive(reader);
    reflections.coarse = reader.readArray<uint32_t>(tiles * kCoarseReflectionTexels);
    return reflections;
}

}  // namespace

std::string devicePageFile(size_t page) { return "lighting_page_" + std::to_string(page) + ".bin"; }

const char* describe(LoadFault fault) {
    switch (fault) {
        case LoadFault::None: return "is whole";
        case LoadFault::NotAnExport: return "is not that file of a device export";
        case LoadFault::NewerFormat: return "comes from a newer release; update this one, or export it again";
        case LoadFault::CutOff: return "is cut off; copy or export it again";
        case LoadFault::Damaged: return "is damaged; copy or export it again";
        case LoadFault::OtherExport: return "belongs to another export, or to another page; export them again";
    }
    return "";
}

Bytes encodeDeviceLighting(const DeviceLighting& lighting) {
    Bytes body;
    appendNumber(body, lighting.lights.size());
    for (const std::string& name : lighting.lights) appendText(body, name);
    appendNumber(body, lighting.pageCount);
    appendNumber(body, size_t(lighting.pageSize));
    appendNumber(body, size_t(lighting.padding));
    for (const bool flag : {lighting.sharedMeshes, lighting.directional, lighting.masked})
        appendNumber(body, flag ? 1 : 0);
    appendOptional(body, lighting.environment, appendCubemap);
    appendOptional(body, lighting.sheen, appendCubemap);
    appendOptional(body, lighting.fgd, appendTexture);
    appendOptional(body, lighting.specularOcclusion, appendTexture);
    appendOptional(body, lighting.probes, appendCompactProbes);
    appendOptional(body, lighting.reflections, appendReflections);
    return withHeader(kLightingSignature, lighting.identity, body);
}

LoadFault parseDeviceLighting(ByteSpan bytes, DeviceLighting& lighting) {
    FieldReader reader(bytes);
    const auto header = reader.read<Header>();
    const LoadFault fault = checkHeader(bytes, kLightingSignature, header);
    if (fault != LoadFault::None) return fault;

    DeviceLighting read{header.identity};
    read.lights.resize(reader.number(0, kMaxDynamicLights));
    for (std::string& name : read.lights) name = reader.text();
    read.pageCount = reader.number(0, kMaxAtlasPages);
    read.pageSize = int(reader.number(read.pageCount > 0 ? 1 : 0, kMaxAtlasSide));
    read.padding = int(reader.number(0, kMaxAtlasSide));
    read.sharedMeshes = reader.flag();
    read.directional = reader.flag();
    read.masked = reader.flag();
    if (reader.flag()) read.environment = readCubemap(reader);
    if (reader.flag()) read.sheen = readCubemap(reader);
    if (reader.flag()) read.fgd = readTable(reader, Rgba16f, false);
    if (reader.flag()) read.specularOcclusion = readTable(reader, R8, true);
    if (reader.flag()) read.probes = readCompactProbes(reader, read.lights);
    if (reader.flag()) read.reflections = readReflections(reader, read.lights.size());
    if (!reader.require(reader.remaining() == 0)) return LoadFault::Damaged;
    lighting = std::move(read);
    return LoadFault::None;
}

Bytes encodeDevicePage(const DevicePage& page, const DeviceLighting& lighting, size_t index) {
    Bytes body;
    appendNumber(body, index);
    appendTiledImage(body, page.lightmap);
    if (page.shadowmask) appendTexture(body, *page.shadowmask);
    return withHeader(kPageSignature, lighting.identity, body);
}

LoadFault parseDevicePage(ByteSpan bytes, const DeviceLighting& lighting, size_t index, DevicePage& page) {
    FieldReader reader(bytes);
    const auto header = reader.read<Header>();
    const LoadFault fault = checkHeader(bytes, kPageSignature, header);
    if (fault != LoadFault::None) return fault;
    if (header.identity != lighting.identity || index >= lighting.pageCount || reader.read<uint32_t>() != index)
        return LoadFault::OtherExport;

    const int size = lighting.pageSize;
    DevicePage read{readTiledImage(reader, {size, size, 1 + lighting.lights.size(), lighting.directional})};
    if (lighting.masked) {
        Texture mask = readTexture(reader, {Astc, Etc2Rgba, Rgba8Unorm});
        reader.require(mask.shape == TextureShape{size, size} && mask.levels.size() == 1);
        read.shadowmask = std::move(mask);
    }
    if (!reader.require(reader.remaining() == 0)) return LoadFault::Damaged;
    page = std::move(read);
    return LoadFault::None;
}

}  // namespace bake
