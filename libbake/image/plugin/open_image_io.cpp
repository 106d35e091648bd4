#include <OpenImageIO/imageio.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cstdio>

#include "bake/format/texture.h"
#include "bake/image/plugin/entry.h"

namespace bake {
namespace {

using File = std::unique_ptr<FILE, int (*)(FILE*)>;

/// Many of OpenImageIO's readers want a path. One with no extension makes it go by content.
File fileInMemory(ByteSpan bytes) {
    File file(fdopen(memfd_create("image", MFD_CLOEXEC), "wb"), std::fclose);
    if (!file || std::fwrite(bytes.data(), 1, bytes.size(), file.get()) != bytes.size() || std::fflush(file.get())) {
        throw std::bad_alloc();
    }
    return file;
}

bool isSrgb(const OIIO::ImageInput& input) {
    const OIIO::ImageSpec& spec = input.spec();
    const std::string space = spec.get_string_attribute("oiio:ColorSpace"), format = input.format_name();
    if (spec.format.is_floating_point()) return false;
    // The PNM and DDS readers report a colour space that the file never stated.
    return format == "pnm" || format == "dds" || (space != "linear" && space != "Linear" && space != "scene_linear");
}

}  // namespace

void bakeDecodeImage(ByteSpan bytes, StoredImage& image) {
    const File file = fileInMemory(bytes);
    OIIO::ImageSpec hints;
    hints.attribute("oiio:UnassociatedAlpha", 1);
    const auto input = OIIO::ImageInput::open(concat("/proc/self/fd/", fileno(file.get())), &hints);
    if (!input) {
        OIIO::geterror();
        throw Error("it is cut off, or not an image of a known format");
    }
    const OIIO::ImageSpec& spec = input->spec();
    requireImageSize(spec.width, spec.height);
    if (spec.depth > 1 || spec.nchannels < 1) throw Error("it is not a flat picture");
    constexpr size_t kMostPixelsInAByte = 1 << 14;
    if (spec.image_pixels() / kMostPixelsInAByte > bytes.size()) throw Error("it is too short for its stated size");

    const int channels = std::min(spec.nchannels, 4);
    image = {Grid<Vec4>(spec.width, spec.height, {0, 0, 0, 1}), isSrgb(*input)};
    if (!input->read_image(0, 0, 0, channels, OIIO::TypeDesc::FLOAT, image.values.pixels.data(), sizeof(Vec4))) {
        input->geterror();
        throw Error("the file is cut off or damaged; copy or export it again");
    }
    if (channels > 2) return;
    for (Vec4& pixel : image.values.pixels) pixel = {pixel.x, pixel.x, pixel.x, channels == 2 ? pixel.y : 1};
}

}  // namespace bake
