#include "bake/image/image_file.h"

#include "bake/format/pixel.h"
#include "bake/image/plugin/entry.h"
#include "bake/image/radiance.h"
#include "bake/image/srgb.h"

namespace bake {
namespace {

StoredImage decodeWithPlugin(ByteSpan bytes) {
    if (isPng(bytes) || isJpeg(bytes)) requireWholePngOrJpeg(bytes);
    StoredImage image;
    reinterpret_cast<decltype(&bakeDecodeImage)>(findPluginSymbol("images", "bakeDecodeImage"))(bytes, image);
    return image;
}

}  // namespace

Image decodeImage(ByteSpan bytes) {
    if (isRadiance(bytes)) return decodeRadiance(bytes);
    if (isExr(bytes)) return decodeExr(bytes);
    const StoredImage stored = decodeWithPlugin(bytes);
    return mapPixels(stored.values, [&](Vec4 pixel) {
        return stored.srgb ? Vec3{linearFromSrgb(pixel.x), linearFromSrgb(pixel.y), linearFromSrgb(pixel.z)}
                           : pixel.xyz();
    });
}

Image readImage(const Path& path, Journal& journal) {
    const Bytes bytes = readInput(path, journal);
    return namingFile(path, [&] { return decodeImage(bytes); });
}

Rgba8Image decodeRgba8(ByteSpan bytes) {
    if (isRadiance(bytes) || isExr(bytes)) return mapPixels(decodeImage(bytes), srgbPixel);
    if (isPng(bytes) || isJpeg(bytes)) {
        Rgba8Image image = decodePngOrJpeg(bytes);
        if (image.width > 0) return image;
    }
    return mapPixels(decodeWithPlugin(bytes).values, [](Vec4 pixel) {
        return Rgba8{encodeUnorm8(pixel.x), encodeUnorm8(pixel.y), encodeUnorm8(pixel.z), encodeUnorm8(pixel.w)};
    });
}

}  // namespace bake
