// Pixel formats that other tools put into KTX and DDS files, and that no baker writes.
#pragma once

#include <optional>

#include "bake/format/texture.h"

namespace bake {

struct ForeignFormat {
    enum class Kind { Integers, Halves, Floats, DirectXBlocks, Astc, AstcHdr };

    Kind kind = Kind::Integers;
    int blockBytes = 0;
    std::array<uint64_t, 4> masks{};  ///< Of R, G, B and A, unless there are blocks. Red alone is grey.
    int blockWidth = 1, blockHeight = 1;
    uint32_t dxgi = 0;  ///< Of DirectX blocks: the code by which they are decoded.
    bool srgb = false;

    size_t rowBytes(const TextureShape& shape) const {
        return size_t((shape.width + blockWidth - 1) / blockWidth) * size_t(blockBytes);
    }
    /// Of one face or slice.
    size_t rows(const TextureShape& shape) const { return size_t((shape.height + blockHeight - 1) / blockHeight); }
    /// Whether a colour channel has 8 bits or fewer, and so is hardly ever linear.
    bool coarse() const;
};

enum class FormatCode { Vulkan, Dxgi, OpenGl };

/// Throws an Error for a format that cannot be decoded, and names its family in words.
ForeignFormat findForeignFormat(FormatCode list, uint32_t code);

/// One level of linear Rgba32f. `bytes` are the faces or slices of the largest level, with no padding.
Texture decodeForeign(ByteSpan bytes, const ForeignFormat& format, const TextureShape& shape);

}  // namespace bake
