// The only door to astcenc. We write blocks of 4x4, and a 3D texture is a stack of 2D slices.
#pragma once

#include "bake/format/texture.h"

namespace bake {

/// The bytes of one level of a texture that has the format and shape of `layout`.
Bytes encodeAstc(std::span<const Vec4> texels, const Texture& layout, size_t level);
std::vector<Vec4> decodeAstc(const Texture& texture, size_t level);

struct AstcBlocks {
    int width = 4, height = 4;
    bool hdr = false;
};

/// Blocks of any size, as other tools write them. `bytes` are the whole level.
std::vector<Vec4> decodeAstc(ByteSpan bytes, const AstcBlocks& blocks, const TextureShape& shape, size_t level);

}  // namespace bake
