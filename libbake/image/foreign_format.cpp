#include "bake/image/foreign_format.h"

#include "bake/format/pixel.h"
#include "bake/image/astc.h"
#include "bake/image/dds.h"
#include "bake/image/image_file.h"
#include "bake/image/srgb.h"
#include "bake/image/texel_codec.h"

namespace bake {
namespace {

using Kind = ForeignFormat::Kind;
using Codes = std::array<uint32_t, 3>;  ///< In the order of FormatCode; 0 where a list lacks the format.

struct Entry {
    Codes plain, srgb;
    ForeignFormat format;
};

constexpr uint64_t kWord0 = 0xffff, kWord1 = kWord0 << 16, kWord2 = kWord0 << 32, kWord3 = kWord0 << 48;
constexpr uint32_t kBc6Unsigned = 95, kBc6Signed = 96;

constexpr ForeignFormat directX(int bytes, uint32_t dxgi) { return {Kind::DirectXBlocks, bytes, {}, 4, 4, dxgi}; }

constexpr Entry kEntries[] = {
    {{2, 0, 0x8056}, {}, {Kind::Integers, 2, {0xf000, 0xf00, 0xf0, 0xf}}},
    {{3, 0, 0}, {}, {Kind::Integers, 2, {0xf0, 0xf00, 0xf000, 0xf}}},
    {{0, 115, 0}, {}, {Kind::Integers, 2, {0xf00, 0xf0, 0xf, 0xf000}}},
    {{4, 85, 0x8D62}, {}, {Kind::Integers, 2, {0xf800, 0x7e0, 0x1f}}},
    {{5, 0, 0}, {}, {Kind::Integers, 2, {0x1f, 0x7e0, 0xf800}}},
    {{6, 0, 0x8057}, {}, {Kind::Integers, 2, {0xf800, 0x7c0, 0x3e, 1}}},
    {{8, 86, 0}, {}, {Kind::Integers, 2, {0x7c00, 0x3e0, 0x1f, 0x8000}}},
    {{0, 0, 0x8040}, {15, 0, 0x8FBD}, {Kind::Integers, 1, {0xff}}},
    {{16, 49, 0x822B}, {22, 0, 0x8FBE}, {Kind::Integers, 2, {0xff, 0xff00}}},
    {{30, 0, 0}, {36, 0, 0}, {Kind::Integers, 3, {0xff0000, 0xff00, 0xff}}},
    {{0, 88, 0}, {0, 93, 0}, {Kind::Integers, 4, {0xff0000, 0xff00, 0xff}}},
    {{51, 27, 0}, {57, 0, 0}, {Kind::Integers, 4, {0xff, 0xff00, 0xff0000, 0xff000000}}},
    {{58, 0, 0}, {}, {Kind::Integers, 4, {0x3ff00000, 0xffc00, 0x3ff, 0xc0000000}}},
    {{64, 24, 0x8059}, {}, {Kind::Integers, 4, {0x3ff, 0xffc00, 0x3ff00000, 0xc0000000}}},
    {{70, 56, 0x822A}, {}, {Kind::Integers, 2, {kWord0}}},
    {{77, 35, 0x822C}, {}, {Kind::Integers, 4, {kWord0, kWord1}}},
    {{84, 0, 0x8054}, {}, {Kind::Integers, 6, {kWord0, kWord1, kWord2}}},
    {{91, 11, 0x805B}, {}, {Kind::Integers, 8, {kWord0, kWord1, kWord2, kWord3}}},
    {{83, 34, 0x822F}, {}, {Kind::Halves, 4, {kWord0, kWord1}}},
    {{100, 41, 0x822E}, {}, {Kind::Floats, 4, {kWord0 | kWord1}}},
    {{103, 16, 0x8230}, {}, {Kind::Floats, 8, {kWord0 | kWord1, kWord2 | kWord3}}},
    {{131, 70, 0x83F0}, {132, 0, 0x8C4C}, directX(8, 71)},   // BC1 without alpha
    {{133, 71, 0x83F1}, {134, 72, 0x8C4D}, directX(8, 71)},  // BC1
    {{135, 74, 0x83F2}, {136, 75, 0x8C4E}, directX(16, 74)},
    {{137, 77, 0x83F3}, {138, 78, 0x8C4F}, directX(16, 77)},
    {{139, 80, 0x8DBB}, {}, directX(8, 80)},  // BC4
    {{143, 95, 0x8E8F}, {}, directX(16, kBc6Unsigned)},
    {{144, 96, 0x8E8E}, {}, directX(16, kBc6Signed)},
    {{145, 98, 0x8E8C}, {146, 99, 0x8E8D}, directX(16, 98)},  // BC7
};

/// Each list numbers ASTC's block sizes in this order.
std::optional<ForeignFormat> findAstc(FormatCode list, uint32_t code) {
    constexpr std::array<int, 2> kSizes[] = {{4, 4}, {5, 4},  {5, 5},  {6, 5},  {6, 6},   {8, 5},   {8, 6},
                                             {8, 8}, {10, 5}, {10, 6}, {10, 8}, {10, 10}, {12, 10}, {12, 12}};
    for (uint32_t i = 0; i < std::size(kSizes); ++i) {
        // Only Vulkan tells HDR from LDR, which is a subset of it.
        const Codes hdr{1000066000 + i, 134 + 4 * i, 0x93B0 + i};
        const Codes srgb{158 + 2 * i, 135 + 4 * i, 0x93D0 + i};
        const bool isHdr = code == hdr[size_t(list)], isSrgb = code == srgb[size_t(list)];
        if (isHdr || isSrgb || (list == FormatCode::Vulkan && code == 157 + 2 * i))
            return ForeignFormat{isHdr ? Kind::AstcHdr : Kind::Astc, 16, {}, kSizes[i][0], kSizes[i][1], 0, isSrgb};
    }
    return {};
}

std::string familyOf(FormatCode list, uint32_t code) {
    using enum FormatCode;
    struct Family {
        FormatCode list;
        uint32_t first, last;
        const char* name;
    };
    constexpr const char *kEtc = "ETC or EAC blocks", *kPvrtc = "PVRTC blocks", *kVectors = "BC5 or signed BC4 blocks";
    constexpr const char* kNumbers = "signed, whole, typeless or depth values";
    constexpr Family kFamilies[] = {{Vulkan, 1, 130, kNumbers},        {Vulkan, 140, 142, kVectors},
                                    {Vulkan, 147, 156, kEtc},          {Vulkan, 1000054000, 1000054007, kPvrtc},
                                    {Dxgi, 1, 65, kNumbers},           {Dxgi, 81, 84, kVectors},
                                    {Dxgi, 100, 114, "YUV video"},     {OpenGl, 0x8D64, 0x8D64, kEtc},
                                    {OpenGl, 0x9270, 0x9279, kEtc},    {OpenGl, 0x8C00, 0x8C03, kPvrtc},
                                    {OpenGl, 0x8DBC, 0x8DBE, kVectors}};
    for (const Family& family : kFamilies) {
        if (family.list == list && code >= family.first && code <= family.last) return family.name;
    }
    constexpr const char* kLists[] = {"Vulkan", "DXGI", "OpenGL"};
    return concat(kLists[size_t(list)], " code ", code);
}

Vec4 decodeFields(const uint8_t* source, const ForeignFormat& format) {
    uint64_t bits = 0;
    std::memcpy(&bits, source, size_t(format.blockBytes));
    std::array<float, 4> values{0, 0, 0, 1};
    for (size_t channel = 0; channel < 4; ++channel) {
        const uint64_t mask = format.masks[channel];
        if (mask == 0) continue;
        const int shift = std::countr_zero(mask);
        const uint64_t field = (bits & mask) >> shift;
        values[channel] = format.kind == Kind::Halves   ? decodeHalf(uint16_t(field))
                          : format.kind == Kind::Floats ? std::bit_cast<float>(uint32_t(field))
                                                        : float(field) / float(mask >> shift);
    }
    const bool grey = format.masks[1] == 0 && format.masks[2] == 0;
    return {values[0], values[grey ? 0 : 1], values[grey ? 0 : 2], values[3]};
}

/// OpenImageIO has the decoders, and takes the blocks as a DDS file of one picture.
std::vector<Vec4> decodeDirectXBlocks(ByteSpan bytes, const ForeignFormat& format, const TextureShape& shape) {
    std::vector<Vec4> texels;
    ByteReader reader(bytes);
    for (int image = 0; image < shape.imagesAt(0); ++image) {
        const ByteSpan blocks = reader.take(format.rowBytes(shape) * format.rows(shape));
        const Grid<Vec4> face = decodeStoredValues(ddsOfBlocks(blocks, format.dxgi, shape.width, shape.height));
        if (face.width != shape.width || face.height != shape.height) throw Error("its blocks cannot be decoded");
        texels.insert(texels.end(), face.pixels.begin(), face.pixels.end());
    }
    return texels;
}

}  // namespace

bool ForeignFormat::coarse() const {
    if (kind == Kind::DirectXBlocks) return dxgi != kBc6Unsigned && dxgi != kBc6Signed;
    return kind == Kind::Integers && std::popcount(masks[0]) <= 8;
}

ForeignFormat findForeignFormat(FormatCode list, uint32_t code) {
    for (const Entry& entry : kEntries) {
        if (code == 0 || (entry.plain[size_t(list)] != code && entry.srgb[size_t(list)] != code)) continue;
        ForeignFormat format = entry.format;
        format.srgb = entry.srgb[size_t(list)] == code;
        return format;
    }
    if (const std::optional<ForeignFormat> astc = findAstc(list, code)) return *astc;
    throw Error("its pixel format (", familyOf(list, code),
                ") is not supported; export it as 8-bit, half or float RGB");
}

Texture decodeForeign(ByteSpan bytes, const ForeignFormat& format, const TextureShape& shape) {
    bytes = ByteReader(bytes).take(format.rowBytes(shape) * format.rows(shape) * size_t(shape.imagesAt(0)));
    std::vector<Vec4> texels;
    if (format.kind == Kind::DirectXBlocks) {
        texels = decodeDirectXBlocks(bytes, format, shape);
    } else if (format.kind == Kind::Astc || format.kind == Kind::AstcHdr) {
        texels = decodeAstc(bytes, {format.blockWidth, format.blockHeight, format.kind == Kind::AstcHdr}, shape, 0);
    } else {
        texels.resize(shape.texelsAt(0));
        for (size_t i = 0; i < texels.size(); ++i)
            texels[i] = decodeFields(&bytes[i * size_t(format.blockBytes)], format);
    }
    if (format.srgb) {
        for (Vec4& v : texels) v = {linearFromSrgb(v.x), linearFromSrgb(v.y), linearFromSrgb(v.z), v.w};
    }
    return encodeTexels({shape, 4, {asFloats(texels)}}, PixelFormat::Rgba32f);
}

}  // namespace bake
