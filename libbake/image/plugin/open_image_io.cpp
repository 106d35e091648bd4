#include <OpenImageIO/imageio.h>
#include <sys/mman.h>
#include <unistd.h>
#include <webp/decode.h>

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

void readNotes(const OIIO::ImageInput& input, StoredImage& image) {
    const OIIO::ImageSpec& spec = input.spec();
    const std::string format = input.format_name();
    image.floats = spec.format.is_floating_point();
    // The PNM and DDS readers report a colour space that the file never stated.
    if (format != "pnm" && format != "dds") image.colorSpace = spec.get_string_attribute("oiio:ColorSpace");
    if (const OIIO::ParamValue* profile = spec.find_attribute("ICCProfile")) {
        const auto* data = static_cast<const uint8_t*>(profile->data());
        image.profile.assign(data, data + profile->datasize());
    }
    // The decoders of HEIF and of camera files have turned the picture already.
    const int orientation = format == "heif" || format == "raw" ? 1 : spec.get_int_attribute("Orientation", 1);
    if (orientation >= 1 && orientation <= 8) image.orientation = Orientation(orientation);
}

/// OpenImageIO multiplies a WebP's colour by its alpha, whatever it is told. False for an animation.
bool readWebp(ByteSpan bytes, Grid<Vec4>& values) {
    Rgba8Image stored(values.width, values.height);
    if (WebPDecodeRGBAInto(bytes.data(), bytes.size(), stored.pixels[0].data(), stored.pixels.size() * sizeof(Rgba8),
                           stored.width * int(sizeof(Rgba8))) == nullptr)
        return false;
    values = mapPixels(stored, [](Rgba8 pixel) {
        return Vec4{float(pixel[0]) / 255, float(pixel[1]) / 255, float(pixel[2]) / 255, float(pixel[3]) / 255};
    });
    return true;
}

}  // namespace

void bakeDecodeImage(ByteSpan bytes, StoredImage& image) {
    const File file = fileInMemory(bytes);
    OIIO::ImageSpec hints;
    hints.attribute("oiio:UnassociatedAlpha", 1);
    const auto input = OIIO::ImageInput::open(concat("/proc/self/fd/", fileno(file.get())), &hints);
    if (!input) {
        OIIO::geterror();
        throw Error("it is not an image of a known format, or its header is damaged; export it as EXR, HDR or PNG");
    }
    const OIIO::ImageSpec& spec = input->spec();
    requireImageSize(spec.width, spec.height);
    if (spec.depth > 1 || spec.nchannels < 1) throw Error("it is not a flat picture");
    constexpr size_t kMostPixelsInAByte = 1 << 14;
    if (spec.image_pixels() / kMostPixelsInAByte > bytes.size()) throw Error("it is too short for its stated size");

    const int channels = std::min(spec.nchannels, 4);
    image = {Grid<Vec4>(spec.width, spec.height, {0, 0, 0, 1})};
    readNotes(*input, image);
    if (std::string_view(input->format_name()) == "webp" && readWebp(bytes, image.values)) return;
    if (!input->read_image(0, 0, 0, channels, OIIO::TypeDesc::FLOAT, image.values.pixels.data(), sizeof(Vec4))) {
        input->geterror();
        throw Error("the file is cut off or damaged; copy or export it again");
    }
    if (channels > 2) return;
    for (Vec4& pixel : image.values.pixels) pixel = {pixel.x, pixel.x, pixel.x, channels == 2 ? pixel.y : 1};
}

}  // namespace bake
