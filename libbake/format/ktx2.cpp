#include "bake/format/ktx2.h"

#include <numeric>

namespace bake {
namespace {

constexpr std::string_view kMagic = "\xabKTX 20\xbb\r\n\x1a\n";
constexpr uint32_t kZstandard = 2;

struct Header {
    uint32_t vkFormat, typeSize, width, height, depth, layers, faces, levels, scheme;
    uint32_t descriptorOffset, descriptorLength, keysOffset, keysLength;
    uint32_t globalData[4];
};

struct LevelEntry {
    uint64_t offset, length, plainLength;
};

/// A sample of a Khronos data format descriptor.
struct Sample {
    uint16_t bitOffset;
    uint8_t bitsLessOne, channel;
    uint32_t position, lower, upper;
};

constexpr uint8_t kAlpha = 15, kExponent = 0x20, kSigned = 0x40, kFloat = 0x80;
constexpr uint32_t kOne = 0x3f800000, kMinusOne = 0xbf800000;

std::vector<Sample> samplesOf(const PixelFormatInfo& info) {
    std::vector<Sample> samples;
    switch (info.format) {
        case PixelFormat::Astc: return {{0, 127, 0, 0, 0, 0xffffffff}};
        case PixelFormat::AstcHdr: return {{0, 127, kFloat | kSigned, 0, kMinusOne, kOne}};
        case PixelFormat::R11g11b10f:
            return {{0, 10, kFloat, 0, 0, kOne}, {11, 10, kFloat | 1, 0, 0, kOne}, {22, 9, kFloat | 2, 0, 0, kOne}};
        case PixelFormat::Rgb9e5:
            for (uint8_t channel = 0; channel < 3; ++channel) {
                samples.push_back({uint16_t(9 * channel), 8, channel, 0, 0, 8448});
                samples.push_back({27, 4, uint8_t(kExponent | channel), 0, 15, 31});
            }
            return samples;
        default:
            for (int channel = 0; channel < info.channels; ++channel) {
                const int bits = 8 * info.typeSize;
                const bool real = info.typeSize > 1;
                samples.push_back({uint16_t(bits * channel), uint8_t(bits - 1),
                                   uint8_t((channel == 3 ? kAlpha : channel) | (real ? kFloat | kSigned : 0)), 0,
                                   real ? kMinusOne : 0, real ? kOne : 255});
            }
            return samples;
    }
}

Bytes descriptorOf(const PixelFormatInfo& info) {
    constexpr uint32_t kModelRgb = 1, kModelAstc = 162, kRec709 = 1, kLinear = 1, kVersion = 2;
    const std::vector<Sample> samples = samplesOf(info);
    const auto blockSize = uint32_t(24 + sizeof(Sample) * samples.size());
    const auto side = uint32_t(info.blockSide - 1);
    const uint32_t model = info.blockSide > 1 ? kModelAstc : kModelRgb;
    const uint32_t words[] = {4 + blockSize,
                              0,
                              kVersion | blockSize << 16,
                              model | kRec709 << 8 | kLinear << 16,
                              side | side << 8,
                              uint32_t(info.blockBytes),
                              0};
    Bytes bytes;
    appendValue(bytes, words);
    appendBytes(bytes, asBytes(samples));
    return bytes;
}

Bytes writerKey() {
    constexpr char kEntry[] = "KTXwriter\0bake";
    Bytes bytes;
    appendValue(bytes, uint32_t{sizeof kEntry});
    appendValue(bytes, kEntry);
    padTo(bytes, 4);
    return bytes;
}

}  // namespace

bool isKtx2(ByteSpan bytes) { return asText(bytes).starts_with(kMagic); }

Bytes encodeKtx2(const Texture& texture, Compress zstandard) {
    const PixelFormatInfo& info = infoOf(texture.format);
    const Bytes descriptor = descriptorOf(info);
    const Bytes keys = writerKey();
    const TextureShape& shape = texture.shape;
    const size_t count = texture.levels.size();
    const size_t index = kMagic.size() + sizeof(Header);
    const auto descriptorOffset = uint32_t(index + count * sizeof(LevelEntry));
    Bytes file;
    size_t total = descriptorOffset + descriptor.size() + keys.size();
    for (const Bytes& level : texture.levels) total += level.size() + 16;
    file.reserve(total);
    appendBytes(file, asBytes(kMagic));
    appendValue(file, Header{info.vulkan, uint32_t(info.typeSize), uint32_t(shape.width), uint32_t(shape.height),
                             uint32_t(shape.depth), 0, uint32_t(shape.faces), uint32_t(count),
                             zstandard != nullptr ? kZstandard : 0, descriptorOffset, uint32_t(descriptor.size()),
                             descriptorOffset + uint32_t(descriptor.size()), uint32_t(keys.size())});
    file.resize(descriptorOffset);
    appendBytes(file, descriptor);
    appendBytes(file, keys);
    for (size_t level = count; level-- > 0;) {
        const Bytes& plain = texture.levels[level];
        if (zstandard == nullptr) padTo(file, size_t(std::lcm(info.blockBytes, 4)));
        const size_t offset = file.size();
        appendBytes(file, zstandard != nullptr ? ByteSpan(zstandard(plain)) : ByteSpan(plain));
        const LevelEntry entry{offset, file.size() - offset, plain.size()};
        std::memcpy(file.data() + index + level * sizeof entry, &entry, sizeof entry);
    }
    return file;
}

Texture decodeKtx2(ByteSpan bytes, Expand zstandard) {
    ByteReader reader(bytes);
    if (!isKtx2(reader.take(kMagic.size()))) throwError("it is not a KTX2 file");
    const auto header = reader.read<Header>();
    Texture texture;
    texture.shape = checkedShape(header.width, header.height, header.depth, header.faces, header.levels);
    if (header.layers > 1) throwError("it is an array of ", header.layers, " textures; export one");
    if (header.vkFormat == 0) throwError("it is Basis Universal, which is not supported; export it uncompressed");
    texture.format = findPixelFormat(&PixelFormatInfo::vulkan, header.vkFormat);
    if (header.scheme != 0 && (header.scheme != kZstandard || zstandard == nullptr)) {
        throwError("its supercompression (scheme ", header.scheme, ") is not supported here; export it without");
    }
    for (const LevelEntry& entry : reader.readArray<LevelEntry>(std::max(header.levels, 1u))) {
        const size_t level = texture.levels.size();
        const size_t size = texture.levelBytes(level);
        ByteReader data(bytes);
        data.take(entry.offset);
        const ByteSpan stored = data.take(entry.length);
        texture.levels.push_back(header.scheme == 0 ? Bytes(stored.begin(), stored.end()) : zstandard(stored, size));
        if (texture.levels.back().size() != size) throwError("mip ", level, " does not have the size of its texels");
    }
    return texture;
}

}  // namespace bake
