#include "bake/format/texture.h"

#include "bake/format/limits.h"

namespace bake {
namespace {

using enum PixelFormat;
constexpr uint32_t kRed = 0x1903, kRgb = 0x1907, kRgba = 0x1908, kBgra = 0x80E1;
constexpr uint32_t kByte = 0x1401, kHalf = 0x140B, kFloat = 0x1406;

// In the order of the enumeration. Where two formats share a code, a reader takes the first.
constexpr PixelFormatInfo kFormats[] = {
    {R8, "r8", 1, 1, 1, 1, 1, 9, 61, 0x8229, kRed, kByte},
    {R16f, "r16f", 1, 2, 1, 2, 65504, 76, 54, 0x822D, kRed, kHalf},
    {Rgba8Unorm, "rgba8", 4, 4, 1, 1, 1, 37, 28, 0x8058, kRgba, kByte},
    {Rgbm8, "rgbm8", 4, 4, 1, 1, 1, 37, 28, 0x8058, kRgba, kByte},
    {Rgba16f, "rgba16f", 4, 8, 1, 2, 65504, 97, 10, 0x881A, kRgba, kHalf},
    {Rgba32f, "rgba32f", 4, 16, 1, 4, 3.4e38f, 109, 2, 0x8814, kRgba, kFloat},
    {Rgb9e5, "rgb9e5", 3, 4, 1, 4, 65408, 123, 67, 0x8C3D, kRgb, 0x8C3E},
    {R11g11b10f, "r11g11b10f", 3, 4, 1, 4, 64512, 122, 26, 0x8C3A, kRgb, 0x8C3B},
    {Astc, "astc", 4, 16, 4, 1, 1, 157, 134, 0x93B0, kRgba, 0},
    {AstcHdr, "astc-hdr", 4, 16, 4, 1, 65504, 1000066000, 134, 0x93B0, kRgba, 0},
    {Rgb8, "rgb8", 3, 3, 1, 1, 1, 23, 0, 0x8051, kRgb, kByte},
    {Srgb8, "srgb8", 3, 3, 1, 1, 1, 29, 0, 0x8C41, kRgb, kByte},
    {Srgba8, "srgba8", 4, 4, 1, 1, 1, 43, 29, 0x8C43, kRgba, kByte},
    {Bgra8, "bgra8", 4, 4, 1, 1, 1, 44, 87, 0x93A1, kBgra, kByte},
    {Sbgra8, "sbgra8", 4, 4, 1, 1, 1, 50, 91, 0, kBgra, kByte},
    {Rgb16f, "rgb16f", 3, 6, 1, 2, 65504, 90, 0, 0x881B, kRgb, kHalf},
    {Rgb32f, "rgb32f", 3, 12, 1, 4, 3.4e38f, 106, 6, 0x8815, kRgb, kFloat},
    {Etc2Rgb, "etc2", 3, 8, 4, 1, 1, 147, 0, 0x9274, kRgb, 0},
    {Etc2Rgba, "etc2-alpha", 4, 16, 4, 1, 1, 151, 0, 0x9278, kRgba, 0},
};

size_t blocks(int texels, PixelFormat format) {
    const int side = infoOf(format).blockSide;
    return size_t((texels + side - 1) / side);
}

}  // namespace

std::span<const PixelFormatInfo> pixelFormats() { return std::span(kFormats).first(size_t(Etc2Rgb)); }

const PixelFormatInfo& infoOf(PixelFormat format) { return kFormats[size_t(format)]; }

PixelFormat findPixelFormat(uint32_t PixelFormatInfo::*field, uint32_t code) {
    for (const PixelFormatInfo& info : pixelFormats()) {
        if (code != 0 && info.*field == code) return info.format;
    }
    throwError("its pixel format (code ", code, ") is not supported; export it as 8-bit, half or float RGB");
}

void requireImageSize(int64_t width, int64_t height) {
    if (width < 1 || height < 1) throwError("the image has no pixels");
    if (width > kMaxImageSide || height > kMaxImageSide || width * height > kMaxImagePixels) {
        throwError(concat(width, " x ", height), " is past the limit of ", kMaxImageSide, " a side and 2^30 pixels");
    }
}

TextureShape checkedShape(uint32_t width, uint32_t height, uint32_t depth, uint32_t faces, uint32_t levels) {
    if (faces != 1 && faces != 6) throwError("it has ", faces, " faces; a texture has 1 or 6");
    if (faces == 6 && (width != height || depth != 0)) throwError("its cube faces are not square");
    if (faces == 6 && width > kMaxCubeFaceSide) {
        throwError("its faces of ", width, " pixels are past the limit of ", kMaxCubeFaceSide);
    }
    requireImageSize(width, height);
    if (depth > 0) requireImageSize(width, int64_t{height} * std::min<int64_t>(depth, kMaxImageSide + 1));
    if (levels > uint32_t(std::bit_width(std::max({width, height, depth})))) {
        throwError("it states ", levels, " mips, more than its size allows");
    }
    return {int(width), int(height), int(depth), int(faces)};
}

size_t Texture::rowBytes(size_t level) const {
    return blocks(shape.widthAt(level), format) * infoOf(format).blockBytes;
}

size_t Texture::imageBytes(size_t level) const { return rowBytes(level) * blocks(shape.heightAt(level), format); }

}  // namespace bake
