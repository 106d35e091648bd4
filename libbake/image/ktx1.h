// The KTX 1.1 container.
#pragma once

#include "bake/format/texture.h"
#include "bake/image/texture_notes.h"

namespace bake {

bool isKtx1(ByteSpan bytes);
Bytes encodeKtx1(const Texture& texture);
/// The format does not tell HDR ASTC from LDR; it is read as HDR, of which LDR is a subset. A format that is not a
/// PixelFormat comes back as one level of Rgba32f.
Texture decodeKtx1(ByteSpan bytes);

TextureNotes notesOfKtx1(ByteSpan bytes);

}  // namespace bake
