// A texture as a GPU takes it.
#pragma once

#include <span>

#include "bake/format/bytes.h"
#include "bake/format/vector.h"

namespace bake {

enum class PixelFormat {
    R8,
    R16f,
    Rgba8Unorm,
    Rgbm8,  ///< To a container and a GPU it is Rgba8Unorm; the JSON beside it tells them apart.
    Rgba16f,
    Rgba32f,
    Rgb9e5,
    R11g11b10f,
    Astc,
    AstcHdr,
    // Other tools write these; the bakers only read them.
    Rgb8,
    Srgb8,
    Srgba8,
    Bgra8,
    Sbgra8,
    Rgb16f,
    Rgb32f,
    // Only a device export has these. It has Rgb8 too.
    Etc2Rgb,
    Etc2Rgba,
};

struct PixelFormatInfo {
    PixelFormat format;
    const char* name;
    int channels;
    int blockBytes, blockSide;
    int typeSize;   ///< The bytes of the unit that a change of byte order would swap.
    float largest;  ///< The largest value that every channel holds.
    uint32_t vulkan, dxgi, glInternal, glFormat, glType;
};

/// Those that a texture file may have, in the order of the enumeration.
std::span<const PixelFormatInfo> pixelFormats();
const PixelFormatInfo& infoOf(PixelFormat format);

/// The format whose `field` is `code`. Throws an Error if there is none.
PixelFormat findPixelFormat(uint32_t PixelFormatInfo::*field, uint32_t code);

struct TextureShape {
    int width = 0, height = 0;
    int depth = 0;  ///< 0 unless the texture is 3D.
    int faces = 1;  ///< 6 for a cubemap.

    int widthAt(size_t level) const { return std::max(width >> level, 1); }
    int heightAt(size_t level) const { return std::max(height >> level, 1); }
    /// Faces or slices.
    int imagesAt(size_t level) const { return faces * std::max(depth >> level, 1); }
    size_t texelsAt(size_t level) const { return size_t(widthAt(level)) * heightAt(level) * imagesAt(level); }
    bool operator==(const TextureShape&) const = default;
};

/// A shape from a file's header. Throws an Error if it is empty, past a limit, or cannot have that many levels.
TextureShape checkedShape(uint32_t width, uint32_t height, uint32_t depth, uint32_t faces, uint32_t levels);
/// Throws an Error that names the limit.
void requireImageSize(int64_t width, int64_t height);

struct Texture {
    PixelFormat format = PixelFormat::Rgba16f;
    TextureShape shape;
    std::vector<Bytes> levels;  ///< Largest first. Each holds its faces or slices, top row first, with no padding.

    size_t rowBytes(size_t level) const;
    /// Of one face or slice.
    size_t imageBytes(size_t level) const;
    size_t levelBytes(size_t level) const { return imageBytes(level) * size_t(shape.imagesAt(level)); }
};

}  // namespace bake
