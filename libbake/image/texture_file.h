// Device textures from and to the bytes of their containers.
#pragma once

#include "bake/core/files.h"
#include "bake/format/baked_folder.h"
#include "bake/image/picture.h"

namespace bake {

/// For encodeKtx2() and saveBakedFolder().
Bytes compressZstandard(ByteSpan plain);
/// For decodeKtx2() and loadBakedFolder().
Bytes expandZstandard(ByteSpan packed, size_t plainSize);

/// Whether the bytes are KTX2, KTX or DDS.
bool isTextureFile(ByteSpan bytes);

/// Formats that are not a PixelFormat come back as one level of Rgba32f.
Texture decodeTextureFile(ByteSpan bytes);

/// A texture that a baker wrote has its scale and its format in the JSON beside `path`. Any other has scale 1.
ScaledTexture decodeWithSidecar(ByteSpan bytes, const Path& path, Journal& journal);

/// Scaled values, with the faces or slices one below another.
Image pictureOfLevel(const ScaledTexture& stored, size_t level);

/// The largest level of a 2D texture or a cubemap, by the swizzle, colour space and orientation that its file states.
/// `stored` is what `bytes` decode to.
Picture pictureOfTexture(const ScaledTexture& stored, ByteSpan bytes);

/// `extension` is ".ktx2", ".ktx" or ".dds". Only KTX2 can have `zstandard`.
Bytes encodeTextureFile(const Texture& texture, std::string_view extension, bool zstandard = false);

}  // namespace bake
