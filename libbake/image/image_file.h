// Pictures from the bytes of their files. Decoders recognise a format by its content, and throw an Error that gives
// the cause; the caller names the file.
#pragma once

#include "bake/core/files.h"
#include "bake/image/exr.h"
#include "bake/image/png_jpeg.h"

namespace bake {

/// Linear RGB. Integer colour is taken as sRGB unless the file says that it is linear.
Image decodeImage(ByteSpan bytes);
Image readImage(const Path& path, Journal& journal);

/// A material's texture, with its values as stored. Floats are encoded as sRGB.
Rgba8Image decodeRgba8(ByteSpan bytes);

}  // namespace bake
