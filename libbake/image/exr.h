// The only door to OpenEXR.
#pragma once

#include "bake/format/bytes.h"
#include "bake/image/image.h"

namespace bake {

bool isExr(ByteSpan bytes);

/// The data window's R, G and B, or its luminance, or else the first layer that has colour. Alpha is not used.
Image decodeExr(ByteSpan bytes);

/// The last digits of baked light are noise. Deflate takes far longer than run lengths to gain nothing on them.
enum class ExrPacking { RunLength, Deflate };

/// 32-bit floats, without loss.
Bytes encodeExr(const Image& image, ExrPacking packing = ExrPacking::RunLength);

}  // namespace bake
