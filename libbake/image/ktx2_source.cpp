#include "bake/image/ktx2_source.h"

#include <libdeflate.h>

#include <memory>

#include "bake/format/ktx2.h"
#include "bake/image/foreign_format.h"
#include "bake/image/texture_file.h"

namespace bake {
namespace {

constexpr uint32_t kPlain = 0, kZstandard = 2, kZlib = 3;

/// The file up to the entry of its largest level.
struct Start {
    std::array<uint8_t, 12> magic;
    uint32_t vkFormat, typeSize, width, height, depth, layers, faces, levels, scheme;
    uint32_t descriptorOffset, descriptorLength, keysOffset, keysLength;
    uint64_t globalOffset, globalLength, levelOffset, levelLength;
};

ByteSpan section(ByteSpan bytes, uint64_t offset, uint64_t length) {
    ByteReader reader(bytes);
    reader.take(offset);
    return reader.take(length);
}

Bytes expandZlib(ByteSpan packed, size_t plainSize) {
    constexpr size_t kBestRatio = 1032;
    const std::unique_ptr<libdeflate_decompressor, decltype(&libdeflate_free_decompressor)> inflater(
        libdeflate_alloc_decompressor(), libdeflate_free_decompressor);
    if (!inflater) throw std::bad_alloc();
    if (plainSize / kBestRatio <= packed.size()) {
        Bytes plain(plainSize);
        if (libdeflate_zlib_decompress(inflater.get(), packed.data(), packed.size(), plain.data(), plainSize,
                                       nullptr) == LIBDEFLATE_SUCCESS)
            return plain;
    }
    throw Error("its zlib data is cut off or damaged");
}

Bytes largestLevel(ByteSpan bytes, const Start& start, size_t size) {
    const ByteSpan stored = section(bytes, start.levelOffset, start.levelLength);
    if (start.scheme == kZstandard) return expandZstandard(stored, size);
    if (start.scheme == kZlib) return expandZlib(stored, size);
    if (start.scheme != kPlain) throw Error("its supercompression is neither Zstandard nor zlib; export it without");
    if (stored.size() != size) throw Error("mip 0 does not have the size of its texels");
    return {stored.begin(), stored.end()};
}

std::optional<PixelFormat> ownFormat(uint32_t vkFormat) {
    const auto found = std::ranges::find(pixelFormats(), vkFormat, &PixelFormatInfo::vulkan);
    return found == pixelFormats().end() ? std::nullopt : std::optional(found->format);
}

bool decodesSrgbItself(uint32_t vkFormat) {
    const std::optional<PixelFormat> own = ownFormat(vkFormat);
    if (!own) return findForeignFormat(FormatCode::Vulkan, vkFormat).srgb;
    return *own == PixelFormat::Srgb8 || *own == PixelFormat::Srgba8 || *own == PixelFormat::Sbgra8;
}

/// By the numbers of the Khronos Data Format Specification.
std::optional<Primaries> primariesOf(uint8_t code) {
    switch (code) {
        case 0:
        case 1: return kRec709;
        case 2: return kRec601Pal;
        case 3: return kRec601Ntsc;
        case 4: return kRec2020;
        case 5: return kCieXyz;
        case 6: return kAcesAp0;
        case 7: return kAcesAp1;
        case 10: return kDisplayP3;
        case 11: return kAdobeRgb;
        default: return {};
    }
}

std::optional<Transfer> transferOf(uint8_t code) {
    using enum Transfer::Curve;
    switch (code) {
        case 0:
        case 1: return Transfer{Linear};
        case 2: return Transfer{Srgb};
        case 3: return Transfer{Rec709};
        case 7: return Transfer{Power, 2.4f};  // BT.1886
        case 8:
        case 9: return Transfer{Hlg};
        case 10: return Transfer{Pq};
        case 18: return Transfer{Power, 563 / 256.0f};  // Adobe RGB
        default: return {};
    }
}

}  // namespace

Texture decodeAnyKtx2(ByteSpan bytes) {
    const auto start = ByteReader(bytes).read<Start>();
    const std::optional<PixelFormat> own = ownFormat(start.vkFormat);
    // decodeKtx2() also words the refusal of Basis Universal and of arrays.
    if (start.vkFormat == 0 || start.layers > 1 || (own && (start.scheme == kPlain || start.scheme == kZstandard)))
        return decodeKtx2(bytes, expandZstandard);
    const TextureShape shape = checkedShape(start.width, start.height, start.depth, start.faces, start.levels);
    if (own) {
        Texture texture{*own, shape};
        texture.levels.push_back(largestLevel(bytes, start, texture.levelBytes(0)));
        return texture;
    }
    const ForeignFormat format = findForeignFormat(FormatCode::Vulkan, start.vkFormat);
    const size_t size = format.rowBytes(shape) * format.rows(shape) * size_t(shape.imagesAt(0));
    return decodeForeign(largestLevel(bytes, start, size), format, shape);
}

TextureNotes notesOfKtx2(ByteSpan bytes) {
    const auto start = ByteReader(bytes).read<Start>();
    TextureNotes notes = notesOfKtxKeys(section(bytes, start.keysOffset, start.keysLength));
    constexpr size_t kPrimariesAt = 13, kTransferAt = 14;
    const ByteSpan descriptor = section(bytes, start.descriptorOffset, start.descriptorLength);
    if (descriptor.size() <= kTransferAt) return notes;
    if (const std::optional<Primaries> primaries = primariesOf(descriptor[kPrimariesAt])) {
        notes.color.primaries = *primaries;
    } else {
        notes.doubts.emplace_back("its primaries are not known here, and are read as Rec. 709's");
    }
    if (decodesSrgbItself(start.vkFormat)) return notes;
    if (const std::optional<Transfer> transfer = transferOf(descriptor[kTransferAt])) {
        notes.color.transfer = *transfer;
    } else {
        notes.doubts.emplace_back("its transfer function is not known here, and is read as linear");
    }
    return notes;
}

}  // namespace bake
