#include "bake/image/radiance.h"

#include <cstdio>
#include <cstdlib>

#include "bake/core/parallel.h"
#include "bake/format/texture.h"
#include "bake/image/color_space.h"

namespace bake {
namespace {

struct Header {
    float exposure = 1;
    Vec3 correction = Vec3::all(1);  ///< An exposure for each channel.
    Primaries primaries = kRec709;
    bool xyz = false;
    int lines = 0, lineLength = 0;
    bool linesAreColumns = false, flipX = false, flipY = false;
};

std::string nextLine(ByteReader& reader) {
    std::string line;
    for (char letter = reader.read<char>(); letter != '\n'; letter = reader.read<char>()) {
        if (letter != '\r') line += letter;
    }
    return line;
}

void readColorCorrection(const std::string& line, Header& header) {
    Vec3 factors;
    if (std::sscanf(line.c_str(), "COLORCORR=%f %f %f", &factors.x, &factors.y, &factors.z) != 3) return;
    if (isFinite(factors) && maxComponent(-factors) < 0) header.correction *= factors;
}

void readPrimaries(const std::string& line, Header& header) {
    Primaries p;
    const int fields = std::sscanf(line.c_str(), "PRIMARIES=%f %f %f %f %f %f %f %f", &p.red.x, &p.red.y, &p.green.x,
                                   &p.green.y, &p.blue.x, &p.blue.y, &p.white.x, &p.white.y);
    // Writers copy Radiance's default, which has PAL's primaries, over Rec. 709 pixels.
    const bool byDefault = p.red == kRec601Pal.red && p.green == kRec601Pal.green && p.blue == kRec601Pal.blue;
    if (fields == 8 && !byDefault) header.primaries = p;
}

Header readHeader(ByteReader& reader) {
    Header header;
    std::string line = nextLine(reader);
    for (; !line.starts_with('-') && !line.starts_with('+'); line = nextLine(reader)) {
        if (line.starts_with("EXPOSURE=")) header.exposure *= std::strtof(line.c_str() + 9, nullptr);
        if (line.starts_with("FORMAT=")) header.xyz = line.find("xyze") != std::string::npos;
        readColorCorrection(line, header);
        readPrimaries(line, header);
    }
    // Some exporters write 0 where they mean that nothing was applied.
    if (!std::isnormal(header.exposure) || header.exposure < 0) header.exposure = 1;
    char sign[2], axis[2];
    long long count[2];
    const int fields =
        std::sscanf(line.c_str(), "%c%c %12lld %c%c %12lld", sign, axis, count, sign + 1, axis + 1, count + 1);
    if (fields != 6 || axis[0] + axis[1] != 'X' + 'Y' || (axis[0] != 'X' && axis[0] != 'Y')) {
        throw Error("its header does not give the picture's size");
    }
    header.linesAreColumns = axis[0] == 'X';
    const int x = header.linesAreColumns ? 0 : 1;
    requireImageSize(count[x], count[1 - x]);
    header.lines = int(count[0]);
    header.lineLength = int(count[1]);
    header.flipX = sign[x] == '-';
    header.flipY = sign[1 - x] == '+';
    return header;
}

/// Each channel comes by itself, in runs. A code over 128 repeats one byte, and any other counts the bytes that follow.
void readRunLengthLine(ByteReader& reader, std::span<Rgba8> line) {
    constexpr size_t kLongestCopy = 128;
    for (size_t channel = 0; channel < 4; ++channel) {
        size_t x = 0;
        while (x < line.size()) {
            const size_t code = reader.read<uint8_t>();
            const bool repeats = code > kLongestCopy;
            const size_t count = repeats ? code - kLongestCopy : code;
            if (count == 0 || count > line.size() - x) throw Error("a scanline is damaged");
            const ByteSpan values = reader.take(repeats ? 1 : count);
            for (size_t i = 0; i < count; ++i) line[x + i][channel] = values[repeats ? 0 : i];
            x += count;
        }
    }
}

void readLine(ByteReader& reader, std::span<Rgba8> line) {
    auto pixel = reader.read<Rgba8>();
    // A line in runs starts with 2, 2 and its length. The format allows that only for these lengths.
    if (line.size() >= 8 && line.size() < 32768 && pixel[0] == 2 && pixel[1] == 2 && pixel[2] < 128) {
        if (size_t(pixel[2] << 8 | pixel[3]) != line.size()) throw Error("a scanline has the wrong length");
        return readRunLengthLine(reader, line);
    }
    // A flat line. In it, (1, 1, 1, n) repeats the pixel before; each further one counts 256 times as much.
    size_t x = 0, shift = 0;
    while (true) {
        if (x > 0 && pixel[0] == 1 && pixel[1] == 1 && pixel[2] == 1) {
            const size_t count = size_t{pixel[3]} << shift;
            if (shift > 16 || count > line.size() - x) throw Error("a scanline is damaged");
            std::fill_n(line.begin() + ptrdiff_t(x), count, line[x - 1]);
            x += count;
            shift += 8;
        } else {
            line[x] = pixel;
            ++x;
            shift = 0;
        }
        if (x == line.size()) return;
        pixel = reader.read<Rgba8>();
    }
}

Vec3 rgbFromXyz(Vec3 c) {
    return {dot(c, {3.2406f, -1.5372f, -0.4986f}), dot(c, {-0.9689f, 1.8758f, 0.0415f}),
            dot(c, {0.0557f, -0.2040f, 1.0570f})};
}

}  // namespace

bool isRadiance(ByteSpan bytes) { return asText(bytes).starts_with("#?"); }

Image decodeRadiance(ByteSpan bytes) {
    ByteReader reader(bytes);
    const Header header = readHeader(reader);
    // Runs pack at most 127 pixels into 8 bytes, so a header that promises far more than that is not believed.
    ByteReader(reader).take(size_t(header.lines) * size_t(header.lineLength) / 64);
    // A channel is its byte times 2^(exponent - 136): the exponent's bias is 128, and the byte is a fraction of 8 bits.
    std::array<float, 256> unit{};
    for (int exponent = 1; exponent < 256; ++exponent) unit[exponent] = std::ldexp(1 / header.exposure, exponent - 136);

    const Vec3 uncorrect{1 / header.correction.x, 1 / header.correction.y, 1 / header.correction.z};

    Image image;
    image.width = header.linesAreColumns ? header.lines : header.lineLength;
    image.height = header.linesAreColumns ? header.lineLength : header.lines;
    image.pixels = zerosInParallel<Vec3>(size_t(image.width) * size_t(image.height));
    std::vector<Rgba8> line(size_t(header.lineLength));
    for (int index = 0; index < header.lines; ++index) {
        readLine(reader, line);
        for (int along = 0; along < header.lineLength; ++along) {
            const int x = header.linesAreColumns ? index : along, y = header.linesAreColumns ? along : index;
            const Rgba8 pixel = line[along];
            const Vec3 color = Vec3{float(pixel[0]), float(pixel[1]), float(pixel[2])} * unit[pixel[3]] * uncorrect;
            image.at(header.flipX ? image.width - 1 - x : x, header.flipY ? image.height - 1 - y : y) =
                header.xyz ? rgbFromXyz(color) : color;
        }
    }
    // Some writers state all zeros, which change nothing.
    if (!header.xyz) convertToRec709(image.pixels, header.primaries);
    return image;
}

}  // namespace bake
