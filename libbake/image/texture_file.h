// Device textures from and to the bytes of their containers.
#pragma once

#include "bake/core/files.h"
#include "bake/format/texture.h"

namespace bake {

/// Whether the bytes are KTX2, KTX or DDS.
bool isTextureFile(ByteSpan bytes);

/// Block formats that only OpenImageIO knows come back as one level of Rgba32f.
Texture decodeTextureFile(ByteSpan bytes);

/// `extension` is ".ktx2", ".ktx" or ".dds". Only KTX2 can have `zstandard`.
Bytes encodeTextureFile(const Texture& texture, std::string_view extension, bool zstandard = false);

}  // namespace bake
