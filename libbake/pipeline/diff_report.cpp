#include "bake/pipeline/diff_report.h"

#include "bake/core/base64.h"
#include "bake/core/names.h"
#include "bake/image/png_jpeg.h"
#include "bake/image/srgb.h"

namespace bake {
namespace {

constexpr const char* kVerdicts[] = {"alike", "different", "trouble"};

constexpr const char* kStyle =
    "body{font:15px/1.5 system-ui,sans-serif;background:#15171b;color:#dde;max-width:1200px;margin:auto;padding:16px}"
    "h1{font-size:20px}h2{font-size:16px;margin:0}h1,h2,p{overflow-wrap:anywhere}p{margin:2px 0;color:#aab}"
    "section{border-left:4px solid #4a6;background:#1e2127;margin:8px 0;padding:8px 12px}"
    ".different{border-color:#e93}.trouble{border-color:#e44}div{display:flex;gap:8px}"
    "figure{flex:1;margin:6px 0}img{width:100%;image-rendering:pixelated}";

/// Shrinks by the brightest pixel, so that a fault of one texel stays in sight.
std::string figureOf(const Image& image, float exposure, const std::string& caption) {
    constexpr int kLongestSide = 1024;
    const int step = (std::max(image.width, image.height) + kLongestSide - 1) / kLongestSide;
    Image small((image.width + step - 1) / step, (image.height + step - 1) / step);
    for (int y = 0; y < image.height; ++y) {
        for (int x = 0; x < image.width; ++x)
            small.at(x / step, y / step) = max(small.at(x / step, y / step), image.at(x, y) * exposure);
    }
    const Bytes png =
        encodePng(mapPixels(small, [](Vec3 color) { return srgbPixel(color / (1 + maxComponent(color))); }));
    return concat("<figure><img alt=\"", caption, "\" src=\"data:image/png;base64,", encodeBase64(png),
                  "\"><figcaption>", caption, "</figcaption></figure>");
}

std::string picturesOf(const Difference& difference) {
    const Image &before = difference.before, &after = difference.after;
    if (before.pixels.empty() || after.pixels.empty()) return {};
    // The mean of the square roots is a typical level, which a sun does not sway. It is exposed to a middle grey.
    constexpr double kGrey = 0.4;
    double roots = 1e-10, lit = 1e-10;
    for (const Vec3 color : before.pixels) {
        if (luminance(color) > 0) {
            roots += std::sqrt(luminance(color));
            ++lit;
        }
    }
    const auto exposure = float(kGrey * lit * lit / (roots * roots));
    std::string figures = figureOf(before, exposure, "before") + figureOf(after, exposure, "after");
    if (before.width == after.width && before.height == after.height) {
        Image change = before;
        for (size_t i = 0; i < change.pixels.size(); ++i) change.pixels[i] = abs(after.pixels[i] - before.pixels[i]);
        figures += figureOf(change, 8 * exposure, "difference, 8 times as bright");
    }
    return "<div>" + figures + "</div>";
}

size_t countOf(std::span<const FileComparison> files, Verdict verdict) {
    return size_t(std::ranges::count(files, verdict, &FileComparison::verdict));
}

}  // namespace

std::string lineOf(const FileComparison& file) {
    std::string line = kVerdicts[int(file.verdict)];
    line.resize(10, ' ');
    const bool detailed = file.verdict != Verdict::Alike || file.difference.amount > 0;
    return printable(concat(line, file.name, detailed ? ": " + file.difference.detail : ""));
}

std::string junitReport(std::span<const FileComparison> files) {
    std::string text = concat("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuite name=\"bake-diff\" tests=\"",
                              files.size(), "\" failures=\"", countOf(files, Verdict::Different), "\" errors=\"",
                              countOf(files, Verdict::Trouble), "\">\n");
    for (const FileComparison& file : files) {
        text += concat("  <testcase classname=\"bake-diff\" name=\"", escapedForMarkup(file.name), "\">");
        if (file.verdict != Verdict::Alike)
            text += concat(file.verdict == Verdict::Trouble ? "<error" : "<failure", " message=\"",
                           escapedForMarkup(file.difference.detail), "\"/>");
        text += "</testcase>\n";
    }
    return text + "</testsuite>\n";
}

std::string htmlReport(std::span<const FileComparison> files, const std::string& title) {
    std::string text = concat(
        "<!doctype html><html lang=\"en\"><meta charset=\"utf-8\"><meta name=\"viewport\" "
        "content=\"width=device-width\"><title>bake-diff</title><style>",
        kStyle, "</style><h1>", escapedForMarkup(title), "</h1><p>", countOf(files, Verdict::Different), " different, ",
        countOf(files, Verdict::Trouble), " unreadable, ", countOf(files, Verdict::Alike), " alike</p>\n");
    for (const Verdict verdict : {Verdict::Trouble, Verdict::Different, Verdict::Alike}) {
        for (const FileComparison& file : files) {
            if (file.verdict != verdict) continue;
            text += concat("<section class=\"", kVerdicts[int(verdict)], "\"><h2>", escapedForMarkup(file.name),
                           "</h2><p>", verdict == Verdict::Alike ? "alike" : escapedForMarkup(file.difference.detail),
                           "</p>", picturesOf(file.difference), "</section>\n");
        }
    }
    return text + "</html>\n";
}

}  // namespace bake
