// KTX2 as other tools write it. format/ktx2.h reads only what a device is given.
#pragma once

#include "bake/format/texture.h"
#include "bake/image/texture_notes.h"

namespace bake {

/// Under zlib, or in a format that is not a PixelFormat, only the largest level comes back.
Texture decodeAnyKtx2(ByteSpan bytes);

TextureNotes notesOfKtx2(ByteSpan bytes);

}  // namespace bake
