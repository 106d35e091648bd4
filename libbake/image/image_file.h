// Pictures from the bytes of their files. Decoders recognise a format by its content, and throw an Error that gives
// the cause; the caller names the file.
#pragma once

#include "bake/core/files.h"
#include "bake/image/exr.h"
#include "bake/image/png_jpeg.h"

namespace bake {

/// Linear Rec. 709 and upright, by the profile, primaries, curve, gain map and orientation that the file states.
/// Integers of which it says nothing are sRGB.
Picture decodePicture(ByteSpan bytes);
Image decodeImage(ByteSpan bytes);
/// Warns of the picture's doubts.
Image readImage(const Path& path, Journal& journal);

/// Through OpenImageIO, with no conversion but that of integers to [0, 1].
Grid<Vec4> decodeStoredValues(ByteSpan bytes);

/// A material's texture, with its values as stored. Floats are encoded as sRGB.
Rgba8Image decodeRgba8(ByteSpan bytes);

}  // namespace bake
