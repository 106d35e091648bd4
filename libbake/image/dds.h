// The DirectDraw Surface container.
#pragma once

#include "bake/format/texture.h"
#include "bake/image/texture_notes.h"

namespace bake {

bool isDds(ByteSpan bytes);
/// With the legacy header where that can name the format, since more programs read it; otherwise with DX10's.
Bytes encodeDds(const Texture& texture);
/// A format that is not a PixelFormat, such as BC6H, comes back as one level of Rgba32f.
Texture decodeDds(ByteSpan bytes);

/// The legacy header cannot say how colour is encoded, and 8 bits of it are sRGB by custom.
TextureNotes notesOfDds(ByteSpan bytes);

/// A file of one picture in blocks of 4 x 4.
Bytes ddsOfBlocks(ByteSpan blocks, uint32_t dxgi, int width, int height);

}  // namespace bake
