#include "bake/image/ktx1.h"

#include "bake/image/foreign_format.h"

namespace bake {
namespace {

constexpr std::string_view kMagic = "\xabKTX 11\xbb\r\n\x1a\n";
constexpr uint32_t kLittleEndian = 0x04030201;

struct Header {
    uint32_t byteOrder, type, typeSize, format, internalFormat, baseFormat;
    uint32_t width, height, depth, layers, faces, levels, keysLength;
};

size_t paddedRow(const Texture& texture, size_t level) { return (texture.rowBytes(level) + 3) / 4 * 4; }

std::optional<PixelFormat> formatOf(const Header& header) {
    if (header.internalFormat == infoOf(PixelFormat::AstcHdr).glInternal) return PixelFormat::AstcHdr;
    // Type and format describe the bytes. Some writers give no sized internal format, or another than they stored.
    const PixelFormatInfo* match = nullptr;
    for (const PixelFormatInfo& info : pixelFormats()) {
        if (header.type == 0 || info.glType != header.type || info.glFormat != header.format) continue;
        if (match == nullptr || (info.glInternal == header.internalFormat && match->glInternal != info.glInternal)) {
            match = &info;
        }
    }
    if (match != nullptr) return match->format;
    for (const PixelFormatInfo& info : pixelFormats()) {
        if (header.internalFormat != 0 && info.glInternal == header.internalFormat) return info.format;
    }
    return {};
}

Texture decodeForeignKtx1(ByteReader& reader, const Header& header, const TextureShape& shape) {
    const ForeignFormat format = findForeignFormat(FormatCode::OpenGl, header.internalFormat);
    const size_t row = format.rowBytes(shape), rows = format.rows(shape) * size_t(shape.imagesAt(0));
    const size_t stated = reader.read<uint32_t>() * size_t(shape.faces), padded = (row + 3) / 4 * 4;
    if (stated != rows * row && stated != rows * padded) throw Error("mip 0 does not have the size of its texels");
    Bytes plain;
    for (size_t y = 0; y < rows; ++y) appendBytes(plain, reader.take(stated / rows).first(row));
    return decodeForeign(plain, format, shape);
}

}  // namespace

bool isKtx1(ByteSpan bytes) { return asText(bytes).starts_with(kMagic); }

Bytes encodeKtx1(const Texture& texture) {
    const PixelFormatInfo& info = infoOf(texture.format);
    const TextureShape& shape = texture.shape;
    Bytes file;
    appendBytes(file, asBytes(kMagic));
    appendValue(file, Header{kLittleEndian, info.glType, uint32_t(info.typeSize), info.glType != 0 ? info.glFormat : 0,
                             info.glInternal, info.glFormat, uint32_t(shape.width), uint32_t(shape.height),
                             uint32_t(shape.depth), 0, uint32_t(shape.faces), uint32_t(texture.levels.size()), 0});
    for (size_t level = 0; level < texture.levels.size(); ++level) {
        const size_t row = texture.rowBytes(level), rows = texture.levelBytes(level) / row;
        appendValue(file, uint32_t(rows * paddedRow(texture, level) / size_t(shape.faces)));
        for (size_t y = 0; y < rows; ++y) {
            appendBytes(file, ByteSpan(texture.levels[level]).subspan(y * row, row));
            padTo(file, 4);
        }
    }
    return file;
}

Texture decodeKtx1(ByteSpan bytes) {
    ByteReader reader(bytes);
    if (!isKtx1(reader.take(kMagic.size()))) throw Error("it is not a KTX file");
    const auto header = reader.read<Header>();
    if (header.byteOrder != kLittleEndian) throw Error("it is big-endian; export it again as little-endian");
    if (header.layers > 1) throw Error("it is an array of ", header.layers, " textures; export one");
    const TextureShape shape = checkedShape(header.width, header.height, header.depth, header.faces, header.levels);
    const std::optional<PixelFormat> format = formatOf(header);
    reader.take(header.keysLength);
    if (!format) return decodeForeignKtx1(reader, header, shape);
    Texture texture{*format, shape};
    for (size_t level = 0; level < std::max(header.levels, 1u); ++level) {
        const size_t row = texture.rowBytes(level), rows = texture.levelBytes(level) / row;
        // cmgen leaves rows unpadded, and the stated size tells.
        const bool tight = reader.read<uint32_t>() == texture.levelBytes(level) / size_t(texture.shape.faces);
        const size_t stride = tight ? row : paddedRow(texture, level);
        const ByteSpan stored = reader.take(rows * stride);
        Bytes& plain = texture.levels.emplace_back();
        for (size_t y = 0; y < rows; ++y) appendBytes(plain, stored.subspan(y * stride, row));
    }
    return texture;
}

TextureNotes notesOfKtx1(ByteSpan bytes) {
    ByteReader reader(bytes);
    reader.take(kMagic.size());
    const auto header = reader.read<Header>();
    return notesOfKtxKeys(reader.take(header.keysLength));
}

}  // namespace bake
