#include "bake/image/png_jpeg.h"

#include <stb_image.h>
#include <stb_image_write.h>

#include <climits>
#include <memory>

#include "bake/format/texture.h"

namespace bake {

void requireWholePngOrJpeg(ByteSpan bytes) {
    const std::string_view text = asText(bytes);
    const size_t lastScan = text.rfind("\xFF\xDA");
    const bool whole = isPng(bytes) ? text.rfind("IEND\xAE\x42\x60\x82") != std::string_view::npos
                                    : text.find("\xFF\xD9", lastScan) != std::string_view::npos;
    if (!whole) throw Error("the file is cut off; copy or export it again");
}

Rgba8Image decodePngOrJpeg(ByteSpan bytes) {
    requireWholePngOrJpeg(bytes);
    int width = 0, height = 0, channels = 0;
    const int size = int(std::min<size_t>(bytes.size(), INT_MAX));
    if (stbi_info_from_memory(bytes.data(), size, &width, &height, &channels) == 0) return {};
    requireImageSize(width, height);
    const std::unique_ptr<stbi_uc, void (*)(void*)> pixels(
        stbi_load_from_memory(bytes.data(), size, &width, &height, &channels, 4), stbi_image_free);
    if (!pixels) return {};
    Rgba8Image image(width, height);
    std::memcpy(image.pixels.data(), pixels.get(), image.pixels.size() * sizeof(Rgba8));
    return image;
}

Bytes encodePng(const Rgba8Image& image) {
    Bytes bytes;
    const auto append = [](void* target, void* data, int size) {
        appendBytes(*static_cast<Bytes*>(target), {static_cast<const uint8_t*>(data), size_t(size)});
    };
    if (stbi_write_png_to_func(append, &bytes, image.width, image.height, 4, image.pixels.data(), 0) == 0) {
        throw std::bad_alloc();
    }
    return bytes;
}

}  // namespace bake
