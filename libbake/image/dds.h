// The DirectDraw Surface container.
#pragma once

#include "bake/format/texture.h"

namespace bake {

bool isDds(ByteSpan bytes);
/// With the legacy header where that can name the format, since more programs read it; otherwise with DX10's.
Bytes encodeDds(const Texture& texture);
/// A format that is not a PixelFormat, such as BC6H, gives a texture with its shape and no levels.
Texture decodeDds(ByteSpan bytes);

}  // namespace bake
