#include "bake/image/exr.h"

#include <IexBaseExc.h>
#include <ImfChannelList.h>
#include <ImfEnvmap.h>
#include <ImfFrameBuffer.h>
#include <ImfHeader.h>
#include <ImfIO.h>
#include <ImfInputFile.h>
#include <ImfInputPart.h>
#include <ImfMultiPartInputFile.h>
#include <ImfOutputFile.h>
#include <ImfPartType.h>
#include <ImfRgbaFile.h>
#include <ImfStandardAttributes.h>
#include <ImfThreading.h>
#include <ImfVersion.h>

#include <fstream>
#include <memory>
#include <mutex>
#include <optional>

#include "bake/core/names.h"
#include "bake/core/parallel.h"
#include "bake/format/texture.h"
#include "bake/image/color_space.h"
#include "bake/image/exr_layers.h"
#include "bake/image/exr_zip.h"

namespace bake {
namespace {

class MemoryInput : public Imf::IStream {
public:
    explicit MemoryInput(ByteSpan bytes) : IStream("EXR"), bytes_(bytes) {}
    bool read(char* target, int count) override {
        if (count < 0 || at_ > bytes_.size() || size_t(count) > bytes_.size() - at_) throw Iex::InputExc("cut off");
        if (count > 0) std::memcpy(target, bytes_.data() + at_, size_t(count));
        return (at_ += size_t(count)) < bytes_.size();
    }
    uint64_t tellg() override { return at_; }
    void seekg(uint64_t position) override { at_ = position; }

private:
    ByteSpan bytes_;
    uint64_t at_ = 0;
};

/// Serves the head from memory, so that OpenEXR sees the header that was checked even if the file is being rewritten.
class FileInput : public Imf::IStream {
public:
    FileInput(ByteSpan head, std::ifstream& file, size_t size)
        : IStream("EXR"), head_(head), file_(file), size_(size) {}
    bool read(char* target, int count) override {
        if (count < 0 || at_ > size_ || size_t(count) > size_ - at_) throw Iex::InputExc("cut off");
        const size_t known = at_ < head_.size() ? std::min(size_t(count), head_.size() - at_) : 0;
        if (known > 0) std::memcpy(target, head_.data() + at_, known);
        if (known < size_t(count)) {
            file_.seekg(std::streamoff(at_ + known));
            if (!file_.read(target + known, count - std::streamsize(known))) throw Iex::InputExc("cut off");
        }
        at_ += size_t(count);
        return at_ < size_;
    }
    uint64_t tellg() override { return at_; }
    void seekg(uint64_t position) override { at_ = position; }

private:
    ByteSpan head_;
    std::ifstream& file_;
    uint64_t size_, at_ = 0;
};

class MemoryOutput : public Imf::OStream {
public:
    explicit MemoryOutput(Bytes& bytes) : OStream("EXR"), bytes_(bytes) {}
    void write(const char* source, int count) override {
        bytes_.resize(std::max(bytes_.size(), at_ + size_t(count)));
        std::copy_n(source, count, bytes_.begin() + ptrdiff_t(at_));
        at_ += size_t(count);
    }
    uint64_t tellp() override { return at_; }
    void seekp(uint64_t position) override { at_ = position; }

private:
    Bytes& bytes_;
    size_t at_ = 0;
};

/// OpenEXR keeps one pool for the process. It is started once, at the size of ours.
int exrThreads() {
    static std::once_flag started;
    const int wanted = threadCount() > 1 ? threadCount() : 0;
    std::call_once(started, [wanted] {
        if (Imf::globalThreadCount() == 0) Imf::setGlobalThreadCount(wanted);
    });
    return wanted;
}

Imf::FrameBuffer frameOf(const Image& image, const std::vector<std::string>& names, const Imath::Box2i& window) {
    Imf::FrameBuffer frame;
    for (size_t channel = 0; channel < names.size(); ++channel) {
        if (names[channel].empty()) continue;
        frame.insert(names[channel], Imf::Slice::Make(Imf::FLOAT, &image.pixels[0].x + channel, window, sizeof(Vec3),
                                                      sizeof(Vec3) * size_t(image.width)));
    }
    return frame;
}

void readLuminanceChroma(Imf::IStream& stream, const ExrLayer& layer, const Imath::Box2i& window, Image& image) {
    if (layer.part != 0) throw Error("its luminance and chroma are not in its first part; export it as RGB");
    Imf::RgbaInputFile file(stream, layer.name, exrThreads());
    std::vector<Imf::Rgba> halves(image.pixels.size());
    file.setFrameBuffer(Imf::ComputeBasePointer(halves.data(), window), 1, size_t(image.width));
    file.readPixels(window.min.y, window.max.y);
    for (size_t i = 0; i < halves.size(); ++i) image.pixels[i] = {halves[i].r, halves[i].g, halves[i].b};
}

/// Nothing for a file that is not plain RGB in ZIP-compressed scanlines.
std::optional<ExrLine> zippedLineOf(const Imf::Header& header, const std::vector<std::string>& names, size_t width) {
    const bool zipped = header.compression() == Imf::ZIP_COMPRESSION || header.compression() == Imf::ZIPS_COMPRESSION;
    if (!zipped || header.hasTileDescription() || (header.hasType() && header.type() != Imf::SCANLINEIMAGE)) return {};
    ExrLine line{width};
    size_t found = 0;
    for (auto entry = header.channels().begin(); entry != header.channels().end(); ++entry) {
        const Imf::Channel& channel = entry.channel();
        if (channel.xSampling != 1 || channel.ySampling != 1 || channel.type == Imf::UINT) return {};
        const auto slot = size_t(std::ranges::find(names, entry.name()) - names.begin());
        if (slot < names.size()) {
            line.rgb[slot] = {line.words, channel.type == Imf::HALF};
            ++found;
        }
        line.words += channel.type == Imf::HALF ? width : 2 * width;
    }
    return found == 3 ? std::optional(line) : std::nullopt;
}

void readZipped(Imf::InputFile& file, const ExrLine& line, Image& image) {
    const size_t lines = file.header().compression() == Imf::ZIP_COMPRESSION ? 16 : 1;
    std::mutex reading;
    parallelBlocks(size_t(image.height), lines, [&](size_t begin, size_t end) {
        std::unique_lock lock(reading);
        const char* data = nullptr;
        int size = 0;
        file.rawPixelData(file.header().dataWindow().min.y + int(begin), data, size);
        const Bytes block(data, data + std::max(size, 0));
        lock.unlock();
        if (!inflateExrBlock(block, line,
                             std::span(image.pixels).subspan(begin * line.width, (end - begin) * line.width)))
            throw Iex::InputExc("damaged");
    });
}

std::string readName(ByteReader& reader) {
    std::string name;
    for (char letter = reader.read<char>(); letter != 0; letter = reader.read<char>()) name += letter;
    return name;
}

/// Each attribute is a name, a type, a size and a value. OpenEXR allocates whatever size one states, and goes on from
/// where a value ends whatever its size says, so both are checked first.
void requireAttributesFit(ByteSpan header, int version) {
    ByteReader reader(header);
    while (!readName(reader).empty()) {
        const std::string type = readName(reader);
        const ByteSpan value = reader.take(reader.read<uint32_t>());
        if (!Imf::Attribute::knownType(type.c_str())) continue;
        MemoryInput stream(value);
        const std::unique_ptr<Imf::Attribute> attribute(Imf::Attribute::newAttribute(type.c_str()));
        attribute->readValueFrom(stream, int(value.size()), version);
        if (stream.tellg() != value.size()) throw Iex::InputExc("damaged");
    }
}

std::vector<Imf::Header> readHeaders(ByteSpan bytes) {
    MemoryInput stream(bytes);
    ByteReader start(bytes);
    start.take(4);
    int version = start.read<int>();
    stream.seekg(8);
    std::vector<Imf::Header> headers;
    // The headers of several parts end with an empty one.
    do {
        Imf::Header& header = headers.emplace_back();  // the first one makes the attributes' types known
        requireAttributesFit(bytes.subspan(stream.tellg()), version);
        header.readFrom(stream, version);
    } while (Imf::isMultiPart(version) && stream.tellg() < bytes.size() && bytes[stream.tellg()] != 0);
    return headers;
}

std::array<int64_t, 2> sizeOf(const Imath::Box2i& window) {
    return {int64_t{window.max.x} - window.min.x + 1, int64_t{window.max.y} - window.min.y + 1};
}

/// Checks the size before OpenEXR allocates for it.
void requireReadable(const Imf::Header& header, size_t fileSize) {
    const auto [width, height] = sizeOf(header.dataWindow());
    requireImageSize(width, height);
    constexpr size_t kMostPixelsInAByte = 1 << 14;  // DWAB of one flat colour stays well under this
    if (size_t(width * height) / kMostPixelsInAByte > fileSize) throw Iex::InputExc("cut off");
    if (header.compression() >= Imf::NUM_COMPRESSION_METHODS)
        throw Error("its compression, which may be HTJ2K, is newer than this OpenEXR; export it with ZIP or PIZ");
}

ExrLayer layerOf(const std::vector<Imf::Header>& headers) {
    std::vector<ExrPart> parts;
    bool deep = false;
    for (const Imf::Header& header : headers) {
        ExrPart& part = parts.emplace_back();
        if (headers.size() > 1 && header.hasName()) part.name = header.name();
        // OpenEXR flattens deep scanlines itself, where they are the whole file and have depth and alpha.
        const Imf::ChannelList& channels = header.channels();
        const bool flattens =
            headers.size() == 1 && channels.findChannel("Z") != nullptr && channels.findChannel("A") != nullptr;
        if (header.hasType() && (header.type() == Imf::DEEPTILE || (header.type() == Imf::DEEPSCANLINE && !flattens))) {
            deep = true;
            continue;
        }
        for (auto channel = channels.begin(); channel != channels.end(); ++channel)
            part.channels.emplace_back(channel.name());
    }
    if (deep && std::ranges::all_of(parts, [](const ExrPart& part) { return part.channels.empty(); }))
        throw Error("it is a deep image; flatten it");
    return chooseExrLayer(parts);
}

template <class File>
void readChannels(File& file, const ExrLayer& layer, Image& image) {
    if (!file.isComplete()) throw Iex::InputExc("cut off");
    const Imath::Box2i& window = file.header().dataWindow();
    file.setFrameBuffer(frameOf(image, layer.channels, window));
    file.readPixels(window.min.y, window.max.y);
}

Image readDataWindow(Imf::IStream& stream, const std::vector<Imf::Header>& headers, const ExrLayer& layer) {
    const Imf::Header& header = headers[layer.part];
    for (const std::string& name : layer.channels) {
        const Imf::Channel* channel = header.channels().findChannel(name);
        if (channel != nullptr && (channel->xSampling != 1 || channel->ySampling != 1))
            throw Error("its channel '", printable(name), "' is subsampled; export it as plain RGB");
    }
    Image image;
    image.width = header.dataWindow().size().x + 1;
    image.height = header.dataWindow().size().y + 1;
    image.pixels = zerosInParallel<Vec3>(size_t(image.width) * size_t(image.height));
    if (layer.chroma) {
        readLuminanceChroma(stream, layer, header.dataWindow(), image);
        return image;
    }
    if (headers.size() > 1) {
        Imf::MultiPartInputFile file(stream, exrThreads());
        Imf::InputPart part(file, int(layer.part));
        readChannels(part, layer, image);
    } else {
        Imf::InputFile file(stream, exrThreads());
        const std::optional<ExrLine> line = zippedLineOf(header, layer.channels, size_t(image.width));
        if (line && file.isComplete()) {
            readZipped(file, *line, image);
        } else {
            readChannels(file, layer, image);
        }
    }
    if (layer.channels.size() == 1) {
        for (Vec3& pixel : image.pixels) pixel = Vec3::all(pixel.x);
    }
    return image;
}

/// The display window is the picture. Data of its very size that lies elsewhere was moved, not cropped, and stays
/// whole.
Image framed(Image data, const Imf::Header& header) {
    const Imath::Box2i &stored = header.dataWindow(), &frame = header.displayWindow();
    if (sizeOf(stored) == sizeOf(frame)) return data;
    const auto [width, height] = sizeOf(frame);
    requireImageSize(width, height);
    // A damaged header must not cost gigabytes of black.
    constexpr int64_t kAnyFrame = 1 << 25, kLeastShareStored = 256;
    if (width * height > std::max(kAnyFrame, kLeastShareStored * int64_t(data.pixels.size())))
        throw Error("its display window is far larger than its data; export it uncropped");
    return cropped(data, int64_t{frame.min.x} - stored.min.x, int64_t{frame.min.y} - stored.min.y, int(width),
                   int(height));
}

/// Newer writers name the colour space, and may leave the chromaticities out.
Primaries primariesOf(const Imf::Header& header, std::vector<std::string>& doubts) {
    if (Imf::hasChromaticities(header)) {
        const Imf::Chromaticities& stated = Imf::chromaticities(header);
        const auto point = [](const Imath::V2f& xy) { return Vec2{xy.x, xy.y}; };
        return {point(stated.red), point(stated.green), point(stated.blue), point(stated.white)};
    }
    const auto* name = header.findTypedAttribute<Imf::StringAttribute>("colorInteropID");
    if (name == nullptr) return kRec709;
    constexpr std::pair<std::string_view, Primaries> kNamed[] = {
        {"lin_rec709", kRec709},   {"lin_ap0", kAcesAp0},       {"lin_ap1", kAcesAp1},     {"lin_rec2020", kRec2020},
        {"lin_p3d65", kDisplayP3}, {"lin_adobergb", kAdobeRgb}, {"lin_ciexyzd65", kCieXyz}};
    for (const auto& [start, primaries] : kNamed) {
        if (name->value().starts_with(start)) return primaries;
    }
    doubts.push_back(concat("its colour space '", printable(name->value()), "' is read as linear Rec. 709"));
    return kRec709;
}

/// `stream` is at the start of the file that has these headers.
Picture readPicture(Imf::IStream& stream, size_t fileSize, const std::vector<Imf::Header>& headers) {
    for (const Imf::Header& header : headers) requireReadable(header, fileSize);
    const ExrLayer layer = layerOf(headers);
    const Imf::Header& header = headers[layer.part];
    Picture picture{readDataWindow(stream, headers, layer)};
    if (!layer.doubt.empty()) picture.doubts.push_back(layer.doubt);
    if (!convertToRec709(picture.image.pixels, primariesOf(header, picture.doubts)))
        picture.doubts.emplace_back("its chromaticities span no colours, so it is read as Rec. 709");
    picture.pixelAspect = header.pixelAspectRatio();
    if (Imf::hasEnvmap(header))
        picture.projection = Imf::envmap(header) == Imf::ENVMAP_CUBE ? Projection::OpenExrCube : Projection::Equirect;
    // OpenEXR defines its environment maps on the data window.
    if (picture.projection != Projection::OpenExrCube) picture.image = framed(std::move(picture.image), header);
    return picture;
}

}  // namespace

bool isExr(ByteSpan bytes) { return asText(bytes).starts_with("\x76\x2f\x31\x01"); }

Picture decodeExrPicture(ByteSpan bytes) try {
    MemoryInput stream(bytes);
    return readPicture(stream, bytes.size(), readHeaders(bytes));
} catch (const Iex::BaseExc&) {
    throw Error("the EXR is cut off or damaged; copy or export it again");
}

std::optional<Picture> streamExrPicture(const Path& path) try {
    // Far more than the usual header takes.
    constexpr size_t kHeadSize = 1 << 16;
    std::error_code failure;
    const size_t fileSize = std::filesystem::file_size(path, failure);
    if (failure) return {};
    std::ifstream file(path, std::ios::binary);
    Bytes head(std::min(fileSize, kHeadSize));
    if (!file.read(reinterpret_cast<char*>(head.data()), std::streamsize(head.size())) || !isExr(head)) return {};
    // The head might end between the headers of two parts, and hide the second.
    ByteReader start(head);
    start.take(4);
    if (Imf::isMultiPart(start.read<int>())) return {};
    FileInput stream(head, file, fileSize);
    return readPicture(stream, fileSize, readHeaders(head));
} catch (const Iex::BaseExc&) {
    return {};
} catch (const Error&) {
    return {};
}

Image decodeExr(ByteSpan bytes) { return decodeExrPicture(bytes).image; }

CubeMap cubeFromOpenExr(const Image& column) {
    const int size = column.width;
    const Imath::Box2i window({0, 0}, {size - 1, column.height - 1});
    CubeMap cube(size);
    parallelBlocks(cube.texels.size(), 4096, [&](size_t begin, size_t end) {
        for (size_t index = begin; index < end; ++index) {
            const Vec3 direction = cubePoint(cube.texelOf(index), size);
            Imf::CubeMapFace face{};
            Imath::V2f inFace;
            Imf::CubeMap::faceAndPixelPosition({direction.x, direction.y, direction.z}, window, face, inFace);
            const Imath::V2f pixel = Imf::CubeMap::pixelPosition(face, window, inFace);
            cube.texels[index] =
                bilinear(column, {(pixel.x + 0.5f) / float(size), (pixel.y + 0.5f) / float(column.height)});
        }
    });
    return cube;
}

Bytes encodeExr(const Image& image, ExrPacking packing) {
    const std::vector<std::string> names{"R", "G", "B"};
    Imf::Header header(image.width, image.height);
    header.compression() = packing == ExrPacking::Deflate ? Imf::ZIP_COMPRESSION : Imf::RLE_COMPRESSION;
    header.zipCompressionLevel() = 1;
    for (const std::string& name : names) header.channels().insert(name, Imf::Channel(Imf::FLOAT));
    Bytes bytes;
    {
        MemoryOutput stream(bytes);
        Imf::OutputFile file(stream, header, exrThreads());
        file.setFrameBuffer(frameOf(image, names, header.dataWindow()));
        file.writePixels(image.height);
    }
    return bytes;
}

}  // namespace bake
