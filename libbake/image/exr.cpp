#include "bake/image/exr.h"

#include <IexBaseExc.h>
#include <ImfChannelList.h>
#include <ImfFrameBuffer.h>
#include <ImfHeader.h>
#include <ImfIO.h>
#include <ImfInputFile.h>
#include <ImfOutputFile.h>
#include <ImfPartType.h>
#include <ImfRgbaFile.h>
#include <ImfThreading.h>

#include <mutex>
#include <optional>

#include "bake/core/parallel.h"
#include "bake/format/texture.h"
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
        frame.insert(names[channel], Imf::Slice::Make(Imf::FLOAT, &image.pixels[0].x + channel, window, sizeof(Vec3),
                                                      sizeof(Vec3) * size_t(image.width)));
    }
    return frame;
}

std::vector<std::string> colorChannels(const Imf::ChannelList& channels) {
    if (channels.findChannel("G") != nullptr) return {"R", "G", "B"};
    if (channels.findChannel("Y") != nullptr) return {"Y"};
    for (auto channel = channels.begin(); channel != channels.end(); ++channel) {
        const std::string name = channel.name(), layer = name.substr(0, name.size() - 1);
        if (name.ends_with(".G")) return {layer + "R", name, layer + "B"};
    }
    if (channels.begin() == channels.end()) throw Error("it has no channels");
    return {channels.begin().name()};
}

void readLuminanceChroma(ByteSpan bytes, const Imath::Box2i& window, Image& image) {
    MemoryInput stream(bytes);
    Imf::RgbaInputFile file(stream, exrThreads());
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
        if (slot < names.size()) line.rgb[slot] = {line.words, channel.type == Imf::HALF}, ++found;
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

/// Checks the size before OpenEXR allocates for it.
Imf::Header checkedHeader(ByteSpan bytes) {
    MemoryInput stream(bytes);
    ByteReader start(bytes);
    start.take(4);
    int version = start.read<int>();
    stream.seekg(8);
    Imf::Header header;
    header.readFrom(stream, version);
    const Imath::Box2i& window = header.dataWindow();
    const int64_t width = int64_t{window.max.x} - window.min.x + 1, height = int64_t{window.max.y} - window.min.y + 1;
    requireImageSize(width, height);
    constexpr size_t kMostPixelsInAByte = 1 << 14;  // DWAB of one flat colour stays well under this
    if (size_t(width * height) / kMostPixelsInAByte > bytes.size()) throw Iex::InputExc("cut off");
    return header;
}

}  // namespace

bool isExr(ByteSpan bytes) { return asText(bytes).starts_with("\x76\x2f\x31\x01"); }

Image decodeExr(ByteSpan bytes) try {
    const Imf::Header header = checkedHeader(bytes);
    const Imath::Box2i& window = header.dataWindow();
    MemoryInput stream(bytes);
    Imf::InputFile file(stream, exrThreads());
    if (!file.isComplete()) throw Iex::InputExc("cut off");
    Image image;
    image.width = window.size().x + 1, image.height = window.size().y + 1;
    image.pixels = zerosInParallel<Vec3>(size_t(image.width) * size_t(image.height));
    if (header.channels().findChannel("RY") != nullptr) {
        readLuminanceChroma(bytes, window, image);
        return image;
    }
    const std::vector<std::string> names = colorChannels(header.channels());
    if (const auto line = zippedLineOf(header, names, size_t(image.width))) {
        readZipped(file, *line, image);
    } else {
        file.setFrameBuffer(frameOf(image, names, window));
        file.readPixels(window.min.y, window.max.y);
    }
    if (names.size() == 1) {
        for (Vec3& pixel : image.pixels) pixel = Vec3::all(pixel.x);
    }
    return image;
} catch (const Iex::BaseExc&) {
    throw Error("the EXR is cut off or damaged; copy or export it again");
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
