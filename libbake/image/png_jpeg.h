// The only door to stb, which reads the textures of most scenes without the cost of loading OpenImageIO.
#pragma once

#include <optional>

#include "bake/format/bytes.h"
#include "bake/image/image.h"

namespace bake {

inline bool isPng(ByteSpan bytes) { return asText(bytes).starts_with("\x89PNG"); }
inline bool isJpeg(ByteSpan bytes) { return asText(bytes).starts_with("\xFF\xD8\xFF"); }

/// The value of up to four bytes, in the order that PNG and JPEG use.
inline uint32_t bigEndian(ByteSpan bytes) {
    uint32_t value = 0;
    for (const uint8_t byte : bytes) value = value << 8 | byte;
    return value;
}

/// The body of the first chunk of that name. Throws an Error if the file is cut off before it.
std::optional<ByteSpan> findPngChunk(ByteSpan bytes, std::string_view name);

/// One image of a JPEG file. Cameras put more after the first: gain maps, depth, video.
struct JpegStream {
    ByteSpan bytes;                  ///< Up to its closing mark.
    std::vector<ByteSpan> metadata;  ///< The bodies of its application segments.
};

/// `bytes` start with an image. Throws an Error if it has no end.
JpegStream parseJpegStream(ByteSpan bytes);

/// Throws an Error if a PNG or JPEG file stops before its closing mark. Decoders forgive that, and fill in grey.
void requireWholePngOrJpeg(ByteSpan bytes);

/// Empty for the rare variants that stb does not read.
Rgba8Image decodePngOrJpeg(ByteSpan bytes);
Bytes encodePng(const Rgba8Image& image);

}  // namespace bake
