#include "bake/image/png_jpeg.h"

#include <stb_image.h>
#include <stb_image_write.h>

#include <climits>
#include <memory>

#include "bake/format/texture.h"

namespace bake {

namespace {

constexpr const char* kCutOff = "the file is cut off; copy or export it again";

}  // namespace

std::optional<ByteSpan> findPngChunk(ByteSpan bytes, std::string_view name) {
    constexpr size_t kSignature = 8, kChecksum = 4;
    ByteReader reader(bytes);
    reader.take(kSignature);
    while (true) {
        const uint32_t size = bigEndian(reader.take(4));
        const std::string_view found = asText(reader.take(4));
        const ByteSpan body = reader.take(size);
        reader.take(kChecksum);
        if (found == name) return body;
        if (found == "IEND") return {};
    }
}

JpegStream parseJpegStream(ByteSpan bytes) {
    constexpr uint8_t kMark = 0xFF, kFirstRestart = 0xD0, kEndOfImage = 0xD9, kFirstApplication = 0xE0;
    JpegStream stream;
    for (size_t at = asText(bytes).find(char(kMark)); at < bytes.size() - 1; at = asText(bytes).find(char(kMark), at)) {
        const uint8_t kind = bytes[at + 1];
        if (kind == kEndOfImage) {
            stream.bytes = bytes.first(at + 2);
            return stream;
        }
        // Stuffing, padding and the marks from the restarts to the image's start have no length.
        if (kind <= 1 || kind == kMark || (kind >= kFirstRestart && kind < kEndOfImage)) {
            ++at;
            continue;
        }
        ByteReader reader(bytes.subspan(at + 2));
        const uint32_t length = std::max(bigEndian(reader.take(2)), 2u);
        const ByteSpan body = reader.take(length - 2);
        if (kind >= kFirstApplication) stream.metadata.push_back(body);
        at += 2 + length;
    }
    throw Error(kCutOff);
}

void requireWholePngOrJpeg(ByteSpan bytes) {
    if (isJpeg(bytes)) {
        parseJpegStream(bytes);
    } else if (asText(bytes).rfind("IEND\xAE\x42\x60\x82") == std::string_view::npos) {
        throw Error(kCutOff);
    }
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
