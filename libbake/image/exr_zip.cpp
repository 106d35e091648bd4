#include "bake/image/exr_zip.h"

#include <libdeflate.h>

#include <bit>
#include <memory>

#include "bake/format/pixel.h"

namespace bake {
namespace {

/// Replaces each byte with 128 plus the sum of (byte - 128) up to it, modulo 256. Eight are done at once: their four
/// pairs go in lanes of 16 bits, where one product adds each lane to all those above it and none can overflow.
void sumDifferences(std::span<uint8_t> bytes) {
    static_assert(std::endian::native == std::endian::little);
    constexpr uint64_t kEachLane = 0x0001000100010001, kLowBytes = 0xff * kEachLane, kTopBits = 0x8080 * kEachLane;
    uint8_t sum = 128;
    size_t done = 0;
    for (; done + sizeof(uint64_t) <= bytes.size(); done += sizeof(uint64_t)) {
        uint64_t eight = 0;
        std::memcpy(&eight, &bytes[done], sizeof eight);
        eight ^= kTopBits;
        const uint64_t firsts = eight & kLowBytes, seconds = eight >> 8 & kLowBytes;
        const uint64_t within = (firsts + seconds) * kEachLane;
        const uint64_t sums = within + sum * kEachLane;
        eight = ((sums - seconds) & kLowBytes) | (sums & kLowBytes) << 8;
        std::memcpy(&bytes[done], &eight, sizeof eight);
        sum += uint8_t(within >> 48);
    }
    for (uint8_t& byte : bytes.subspan(done)) {
        sum += uint8_t(byte - 128);
        byte = sum;
    }
}

/// What is deflated is the differences, plus 128, of all the low bytes and then all the high ones.
bool inflate(ByteSpan block, std::span<uint16_t> words) {
    const std::unique_ptr<libdeflate_decompressor, decltype(&libdeflate_free_decompressor)> inflater(
        libdeflate_alloc_decompressor(), libdeflate_free_decompressor);
    if (!inflater) throw std::bad_alloc();
    Bytes bytes(words.size_bytes());
    if (libdeflate_zlib_decompress(inflater.get(), block.data(), block.size(), bytes.data(), bytes.size(), nullptr) !=
        LIBDEFLATE_SUCCESS)
        return false;
    sumDifferences(bytes);
    const uint8_t *low = bytes.data(), *high = low + words.size();
    for (size_t i = 0; i < words.size(); ++i) words[i] = uint16_t(low[i] | high[i] << 8);
    return true;
}

}  // namespace

bool inflateExrBlock(ByteSpan block, const ExrLine& line, std::span<Vec3> pixels) {
    const size_t lines = pixels.size() / line.width;
    std::vector<uint16_t> words(lines * line.words);
    // A block that would not shrink is stored as it is.
    if (block.size() == 2 * words.size()) {
        std::memcpy(words.data(), block.data(), block.size());
    } else if (!inflate(block, words)) {
        return false;
    }
    for (size_t y = 0; y < lines; ++y) {
        const auto valueAt = [&](ExrLine::Channel channel, size_t x) {
            const uint16_t* from = &words[y * line.words + channel.firstWord];
            return channel.half ? decodeHalf(from[x]) : std::bit_cast<float>(std::array{from[2 * x], from[2 * x + 1]});
        };
        for (size_t x = 0; x < line.width; ++x)
            pixels[y * line.width + x] = {valueAt(line.rgb[0], x), valueAt(line.rgb[1], x), valueAt(line.rgb[2], x)};
    }
    return true;
}

}  // namespace bake
