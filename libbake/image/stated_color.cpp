#include "bake/image/stated_color.h"

#include "bake/core/parallel.h"
#include "bake/image/png_jpeg.h"

namespace bake {
namespace {

struct CodePoints {
    int primaries = 0, transfer = 0;
    bool narrowRange = false;
};

std::optional<CodePoints> codePointsOf(ByteSpan file) {
    if (isPng(file)) {
        const std::optional<ByteSpan> chunk = findPngChunk(file, "cICP");
        if (!chunk || chunk->size() != 4) return {};
        return CodePoints{(*chunk)[0], (*chunk)[1], (*chunk)[3] == 0};
    }
    // HEIF's decoder has undone the matrix and the range.
    constexpr std::string_view kBox = "colrnclx";
    const std::string_view text = asText(file);
    const size_t box = text.size() >= 8 && text.substr(4, 4) == "ftyp" ? text.find(kBox) : std::string_view::npos;
    if (box == std::string_view::npos) return {};
    ByteReader reader(file.subspan(box + kBox.size()));
    const int primaries = int(bigEndian(reader.take(2)));
    const int transfer = int(bigEndian(reader.take(2)));
    constexpr int kNotStated = 2;
    if (primaries == kNotStated && transfer == kNotStated) return {};
    return CodePoints{primaries, transfer};
}

float pngFraction(ByteSpan chunk, size_t index) { return float(bigEndian(chunk.subspan(4 * index, 4))) / 100000; }

}  // namespace

std::optional<StatedColor> colorOfCodePoints(ByteSpan file, std::vector<std::string>& doubts) {
    const std::optional<CodePoints> codes = codePointsOf(file);
    if (!codes) return {};
    const std::optional<Transfer> transfer = transferOfCodePoint(codes->transfer);
    const std::optional<Primaries> primaries = primariesOfCodePoint(codes->primaries);
    if (!transfer) doubts.push_back(concat("its transfer function (cICP ", codes->transfer, ") is read as sRGB's"));
    if (!primaries) doubts.push_back(concat("its primaries (cICP ", codes->primaries, ") are read as Rec. 709's"));
    return StatedColor{transfer.value_or(Transfer{Transfer::Curve::Srgb}), primaries.value_or(kRec709),
                       codes->narrowRange};
}

StatedColor colorOfPngChunks(ByteSpan png) {
    StatedColor color{{Transfer::Curve::Srgb}};
    if (findPngChunk(png, "sRGB")) return color;
    if (const auto gamma = findPngChunk(png, "gAMA"); gamma && gamma->size() == 4 && pngFraction(*gamma, 0) > 0) {
        // Writers say 2.2 for sRGB.
        const float exponent = 1 / pngFraction(*gamma, 0);
        if (std::abs(exponent - 2.2f) > 0.05f) color.transfer = {Transfer::Curve::Power, exponent};
    }
    if (const auto points = findPngChunk(png, "cHRM"); points && points->size() == 32) {
        const auto point = [&](size_t index) {
            return Vec2{pngFraction(*points, 2 * index), pngFraction(*points, 2 * index + 1)};
        };
        color.primaries = {point(1), point(2), point(3), point(0)};
    }
    return color;
}

void convertToLinear(std::span<Vec3> pixels, const StatedColor& color, std::vector<std::string>& doubts) {
    parallelBlocks(pixels.size(), 1 << 14, [&](size_t begin, size_t end) {
        for (Vec3& pixel : pixels.subspan(begin, end - begin)) {
            if (color.narrowRange) pixel = max((pixel * 255 - Vec3::all(16)) / (235 - 16), Vec3{});
            pixel = linearFrom(pixel, color.transfer);
        }
    });
    if (!convertToRec709(pixels, color.primaries))
        doubts.emplace_back("its primaries span no colours, so it is read as Rec. 709");
}

}  // namespace bake
