// ETC2 and its EAC alpha, as appendix C of the OpenGL ES 3.0 specification defines them. Debian has no encoder.
//
// Colour is written in the individual, differential and planar modes. The T and H modes are neither written nor read.
#pragma once

#include "bake/format/texture.h"

namespace bake {

/// The bytes of one level of a texture that has the format, Etc2Rgb or Etc2Rgba, and the shape of `layout`.
/// Values are from 0 to 1.
Bytes encodeEtc2(std::span<const Vec4> texels, const Texture& layout, size_t level);

/// Throws an Error for a block in the T or the H mode.
std::vector<Vec4> decodeEtc2(const Texture& texture, size_t level);

}  // namespace bake
