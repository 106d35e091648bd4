#include "bake/image/dds.h"

#include <optional>

#include "bake/core/names.h"
#include "bake/image/foreign_format.h"

namespace bake {
namespace {

constexpr std::string_view kMagic = "DDS ";
constexpr uint32_t kDx10 = 0x30315844, kHasAlpha = 1, kHasFourCc = 4, kRgb = 0x40, kLuminance = 0x20000;
constexpr uint32_t kCube = 0x200, kAllFaces = 0xFE00, kVolume = 0x200000, kDx10Cube = 4;
constexpr uint32_t kAlwaysSet = 0x1007, kHasPitch = 8, kHasSize = 0x80000, kHasLevels = 0x20000, kHasDepth = 0x800000;
constexpr uint32_t kTexture = 0x1000, kComplex = 8, kMipmapped = 0x400000;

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

constexpr std::pair<std::string_view, uint32_t> kFourLetters[] = {
    {"DXT1", 71}, {"DXT3", 74}, {"DXT2", 74}, {"DXT5", 77}, {"DXT4", 77}, {"ATI1", 80},
    {"BC4U", 80}, {"BC4S", 81}, {"ATI2", 83}, {"BC5U", 83}, {"BC5S", 84}};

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

/// The DXGI code of what a legacy header names by four characters, or by a number of Direct3D 9's in their place.
uint32_t dxgiOfFourCc(uint32_t fourCc) {
    constexpr std::pair<uint32_t, uint32_t> kNumbered[] = {{36, 11}, {110, 13}, {112, 34}, {114, 41}, {115, 16}};
    const auto letters = std::bit_cast<std::array<char, 4>>(fourCc);
    const std::string_view name(letters.data(), letters.size());
    for (const auto& [number, dxgi] : kNumbered) {
        if (number == fourCc) return dxgi;
    }
    for (const auto& [known, dxgi] : kFourLetters) {
        if (known == name) return dxgi;
    }
    throw Error("its pixel format (", fourCc < 256 ? concat("Direct3D 9 code ", fourCc) : printable(name),
                ") is not supported; export it as 8-bit, half or float RGB");
}

ForeignFormat foreignFormatOf(const Header& header, const Dx10Header& extension) {
    const LegacyFormat& legacy = header.format;
    ForeignFormat format;
    if (legacy.fourCc == kDx10) {
        format = findForeignFormat(FormatCode::Dxgi, extension.format);
    } else if ((legacy.flags & kHasFourCc) != 0) {
        format = findForeignFormat(FormatCode::Dxgi, dxgiOfFourCc(legacy.fourCc));
    } else if ((legacy.flags & (kRgb | kLuminance)) != 0 && legacy.bits % 8 == 0 && legacy.bits >= 8 &&
               legacy.bits <= 32) {
        format.blockBytes = int(legacy.bits / 8);
        format.masks = {legacy.red, legacy.green, legacy.blue, (legacy.flags & kHasAlpha) != 0 ? legacy.alpha : 0};
        if ((legacy.flags & kLuminance) != 0) format.masks[1] = format.masks[2] = 0;
    } else {
        throw Error("its pixel format (a palette, YUV, vectors or alpha alone) is not supported; export it as RGB");
    }
    return format;
}

/// Converters label blocks UNORM whatever they hold.
bool srgbByCustom(const Header& header, const ForeignFormat& format) {
    return !format.srgb && format.coarse() && (header.format.fourCc != kDx10 || format.blockWidth > 1);
}

Texture decodeForeignDds(ByteReader& reader, const Header& header, ForeignFormat format, const TextureShape& shape) {
    if (srgbByCustom(header, format)) format.srgb = true;
    Bytes largest;
    for (int face = 0; face < shape.faces; ++face) {
        for (size_t level = 0; level < std::max(header.levels, 1u); ++level) {
            const TextureShape mip{shape.widthAt(level), shape.heightAt(level)};
            const auto slices = size_t(shape.imagesAt(level) / shape.faces);
            const ByteSpan stored = reader.take(format.rowBytes(mip) * format.rows(mip) * slices);
            if (level == 0) appendBytes(largest, stored);
        }
    }
    return decodeForeign(largest, format, shape);
}

std::pair<Header, Dx10Header> readHeaders(ByteReader& reader) {
    if (!isDds(reader.take(kMagic.size()))) throw Error("it is not a DDS file");
    const auto header = reader.read<Header>();
    return {header, header.format.fourCc == kDx10 ? reader.read<Dx10Header>() : Dx10Header{}};
}

}  // namespace

bool isDds(ByteSpan bytes) { return asText(bytes).starts_with(kMagic); }

Bytes encodeDds(const Texture& texture) {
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
    const auto [header, extension] = readHeaders(reader);
    if (extension.layers > 1) throw Error("it is an array of ", extension.layers, " textures; export one");
    if ((header.caps2 & kCube) != 0 && (header.caps2 & kAllFaces) != kAllFaces)
        throw Error("some cube faces are missing");
    const bool cube = (header.caps2 & kCube) != 0 || (extension.flags & kDx10Cube) != 0;
    Texture texture;
    texture.shape = checkedShape(header.width, header.height, (header.caps2 & kVolume) != 0 ? header.depth : 0,
                                 cube ? 6 : 1, header.levels);
    const std::optional<PixelFormat> format = formatOf(header, extension);
    if (!format) return decodeForeignDds(reader, header, foreignFormatOf(header, extension), texture.shape);
    texture.format = *format;
    texture.levels.resize(std::max(header.levels, 1u));
    for (int face = 0; face < texture.shape.faces; ++face) {
        for (size_t level = 0; level < texture.levels.size(); ++level) {
            appendBytes(texture.levels[level], reader.take(texture.levelBytes(level) / size_t(texture.shape.faces)));
        }
    }
    return texture;
}

TextureNotes notesOfDds(ByteSpan bytes) {
    ByteReader reader(bytes);
    const auto [header, extension] = readHeaders(reader);
    const bool legacy = header.format.fourCc != kDx10;
    TextureNotes notes;
    bool linearBytes = false;
    if (const std::optional<PixelFormat> own = formatOf(header, extension)) {
        linearBytes = *own == PixelFormat::R8 || *own == PixelFormat::Rgba8Unorm || *own == PixelFormat::Bgra8;
        if (linearBytes && legacy) notes.color.transfer = {Transfer::Curve::Srgb};
    } else if (const ForeignFormat format = foreignFormatOf(header, extension); srgbByCustom(header, format)) {
        if (!legacy)
            notes.doubts.emplace_back(
                "its blocks are labelled UNORM, and are read as the sRGB that they nearly always are");
    } else {
        linearBytes = format.coarse() && !format.srgb;
    }
    if (linearBytes && !legacy)
        notes.doubts.emplace_back(
            "its 8-bit colour is labelled UNORM, and is read as linear; if it is sRGB, export it as that");
    return notes;
}

Bytes ddsOfBlocks(ByteSpan blocks, uint32_t dxgi, int width, int height) {
    constexpr uint32_t kTwoDimensions = 3;
    // OpenImageIO 2.4 knows the older blocks only by their letters.
    uint32_t fourCc = kDx10;
    const auto* named = std::ranges::find(kFourLetters, dxgi, &std::pair<std::string_view, uint32_t>::second);
    if (named != std::end(kFourLetters)) std::memcpy(&fourCc, named->first.data(), sizeof fourCc);
    Bytes file;
    appendBytes(file, asBytes(kMagic));
    appendValue(file, Header{.size = sizeof(Header),
                             .flags = kAlwaysSet | kHasSize,
                             .height = uint32_t(height),
                             .width = uint32_t(width),
                             .pitch = uint32_t(blocks.size()),
                             .formatSize = sizeof(LegacyFormat) + sizeof(uint32_t),
                             .format = {kHasFourCc, fourCc},
                             .caps = kTexture});
    if (fourCc == kDx10) appendValue(file, Dx10Header{dxgi, kTwoDimensions, 0, 1, 0});
    appendBytes(file, blocks);
    return file;
}

}  // namespace bake
