#include "bake/image/exr_zip.h"

#include <libdeflate.h>

#include <bit>
#include <memory>

#include "bake/format/pixel.h"

namespace bake {
namespace {

/// What is deflated is the differences, plus 128, of all the low bytes and then all the high ones.
bool inflate(ByteSpan block, std::span<uint16_t> words) {
    const std::unique_ptr<libdeflate_decompressor, decltype(&libdeflate_free_decompressor)> inflater(
        libdeflate_alloc_decompressor(), libdeflate_free_decompressor);
    if (!inflater) throw std::bad_alloc();
    Bytes bytes(words.size_bytes());
    if (libdeflate_zlib_decompress(inflater.get(), block.data(), block.size(), bytes.data(), bytes.size(), nullptr) !=
        LIBDEFLATE_SUCCESS)
        return false;
    uint8_t sum = 128;
    for (uint8_t& byte : bytes) byte = sum += uint8_t(byte - 128);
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
