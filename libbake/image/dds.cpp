#include "bake/image/dds.h"

#include <optional>

namespace bake {
namespace {

constexpr std::string_view kMagic = "DDS ";
constexpr uint32_t kDx10 = 0x30315844, kHasAlpha = 1, kHasFourCc = 4, kRgb = 0x40, kLuminance = 0x20000;
constexpr uint32_t kCube = 0x200, kAllFaces = 0xFE00, kVolume = 0x200000, kDx10Cube = 4;

struct LegacyFormat {
    uint32_t flags, fourCc, bits, red, green, blue, alpha;
    bool operator==(const LegacyFormat&) const = default;
};

struct Header {
    uint32_t size, flags, height, width, pitch, depth, levels, reserved[11], formatSize;
    LegacyFormat format;
    uint32_t caps, caps2, unused[3];
};

struct Dx10Header {
    uint32_t format, dimension, flags, layers, flags2;
};

constexpr std::pair<PixelFormat, LegacyFormat> kLegacyFormats[] = {
    {PixelFormat::R8, {kLuminance, 0, 8, 0xff, 0, 0, 0}},
    {PixelFormat::Rgba8Unorm, {kRgb | kHasAlpha, 0, 32, 0xff, 0xff00, 0xff0000, 0xff000000}},
    {PixelFormat::Rgbm8, {kRgb | kHasAlpha, 0, 32, 0xff, 0xff00, 0xff0000, 0xff000000}},
    {PixelFormat::Bgra8, {kRgb | kHasAlpha, 0, 32, 0xff0000, 0xff00, 0xff, 0xff000000}},
    {PixelFormat::R16f, {kHasFourCc, 111}},
    {PixelFormat::Rgba16f, {kHasFourCc, 113}},
    {PixelFormat::Rgba32f, {kHasFourCc, 116}},
};

std::optional<PixelFormat> formatOf(const Header& header, const Dx10Header& extension) {
    if (extension.format == infoOf(PixelFormat::AstcHdr).dxgi) return PixelFormat::AstcHdr;
    for (const PixelFormatInfo& info : pixelFormats()) {
        if (extension.format != 0 && info.dxgi == extension.format) return info.format;
    }
    for (const auto& [format, legacy] : kLegacyFormats) {
        if (legacy.fourCc != 0 ? legacy.fourCc == header.format.fourCc : legacy == header.format) return format;
    }
    return {};
}

}  // namespace

bool isDds(ByteSpan bytes) { return asText(bytes).starts_with(kMagic); }

Bytes encodeDds(const Texture& texture) {
    constexpr uint32_t kAlwaysSet = 0x1007, kHasPitch = 8, kHasSize = 0x80000, kHasLevels = 0x20000,
                       kHasDepth = 0x800000;
    constexpr uint32_t kTexture = 0x1000, kComplex = 8, kMipmapped = 0x400000;
    const TextureShape& shape = texture.shape;
    const bool cube = shape.faces == 6, volume = shape.depth > 0, mips = texture.levels.size() > 1;
    const bool blocks = infoOf(texture.format).blockSide > 1;
    Header header{sizeof(Header),
                  kAlwaysSet | kHasLevels | (blocks ? kHasSize : kHasPitch) | (volume ? kHasDepth : 0),
                  uint32_t(shape.height),
                  uint32_t(shape.width),
                  uint32_t(blocks ? texture.imageBytes(0) : texture.rowBytes(0)),
                  uint32_t(shape.depth),
                  uint32_t(texture.levels.size()),
                  {},
                  32,
                  {kHasFourCc, kDx10},
                  kTexture | (cube || volume || mips ? kComplex : 0) | (mips ? kMipmapped : 0),
                  cube     ? kAllFaces
                  : volume ? kVolume
                           : 0};
    for (const auto& [format, legacy] : kLegacyFormats) {
        if (format == texture.format) header.format = legacy;
    }
    Bytes file;
    appendBytes(file, asBytes(kMagic));
    appendValue(file, header);
    if (header.format.fourCc == kDx10) {
        appendValue(file, Dx10Header{infoOf(texture.format).dxgi, volume ? 4u : 3u, cube ? kDx10Cube : 0, 1, 0});
    }
    for (int face = 0; face < shape.faces; ++face) {
        for (const Bytes& level : texture.levels) {
            const size_t size = level.size() / size_t(shape.faces);
            appendBytes(file, ByteSpan(level).subspan(size_t(face) * size, size));
        }
    }
    return file;
}

Texture decodeDds(ByteSpan bytes) {
    ByteReader reader(bytes);
    if (!isDds(reader.take(kMagic.size()))) throw Error("it is not a DDS file");
    const auto header = reader.read<Header>();
    const Dx10Header extension = header.format.fourCc == kDx10 ? reader.read<Dx10Header>() : Dx10Header{};
    if (extension.layers > 1) throw Error("it is an array of ", extension.layers, " textures; export one");
    if ((header.caps2 & kCube) != 0 && (header.caps2 & kAllFaces) != kAllFaces)
        throw Error("some cube faces are missing");
    const bool cube = (header.caps2 & kCube) != 0 || (extension.flags & kDx10Cube) != 0;
    Texture texture;
    texture.shape = checkedShape(header.width, header.height, (header.caps2 & kVolume) != 0 ? header.depth : 0,
                                 cube ? 6 : 1, header.levels);
    const std::optional<PixelFormat> format = formatOf(header, extension);
    if (!format) return texture;
    texture.format = *format;
    texture.levels.resize(std::max(header.levels, 1u));
    for (int face = 0; face < texture.shape.faces; ++face) {
        for (size_t level = 0; level < texture.levels.size(); ++level) {
            appendBytes(texture.levels[level], reader.take(texture.levelBytes(level) / size_t(texture.shape.faces)));
        }
    }
    return texture;
}

}  // namespace bake
