// Pictures from and to the bytes of their files. Decoders recognise a format by its content, and throw an Error that
// gives the cause; the caller names the file.
#pragma once

#include "bake/core/files.h"
#include "bake/image/image.h"

namespace bake {

/// Linear RGB. 8-bit colour is taken as sRGB.
Image decodeImage(ByteSpan bytes);
Image readImage(const Path& path, Journal& journal);

/// A material's texture, with its values as stored.
Rgba8Image decodeRgba8(ByteSpan bytes);

/// 32-bit floats, without loss.
Bytes encodeExr(const Image& image);
Bytes encodePng(const Rgba8Image& image);

}  // namespace bake
