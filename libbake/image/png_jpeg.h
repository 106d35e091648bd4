// The only door to stb, which reads the textures of most scenes without the cost of loading OpenImageIO.
#pragma once

#include "bake/format/bytes.h"
#include "bake/image/image.h"

namespace bake {

inline bool isPng(ByteSpan bytes) { return asText(bytes).starts_with("\x89PNG"); }
inline bool isJpeg(ByteSpan bytes) { return asText(bytes).starts_with("\xFF\xD8\xFF"); }

/// Throws an Error if a PNG or JPEG file stops before its closing mark. Decoders forgive that, and fill in grey.
void requireWholePngOrJpeg(ByteSpan bytes);

/// Empty for the rare variants that stb does not read.
Rgba8Image decodePngOrJpeg(ByteSpan bytes);
Bytes encodePng(const Rgba8Image& image);

}  // namespace bake
