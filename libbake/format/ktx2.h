// The KTX 2.0 container.
#pragma once

#include "bake/format/texture.h"

namespace bake {

/// Zstandard, supplied by the caller so that a game need not link it.
using Compress = Bytes (*)(ByteSpan plain);
using Expand = Bytes (*)(ByteSpan packed, size_t plainSize);

bool isKtx2(ByteSpan bytes);
Bytes encodeKtx2(const Texture& texture, Compress zstandard = nullptr);
/// Throws an Error for a file that is cut off, inconsistent, an array, or supercompressed with nothing to expand it.
Texture decodeKtx2(ByteSpan bytes, Expand zstandard = nullptr);

}  // namespace bake
