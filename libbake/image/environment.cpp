#include "bake/image/environment.h"

#include "bake/core/parallel.h"
#include "bake/format/error.h"
#include "bake/image/equirect.h"

namespace bake {
namespace {

constexpr int kWidestEquirect = 8192;

/// Gives the overflowed values of one channel that touch `start` the brightest finite value on their rim: a sun is no
/// darker in its middle than at its edge.
void fillOverflow(std::span<Vec3> pixels, int width, size_t start, int channel) {
    const auto height = ptrdiff_t(pixels.size() / size_t(width));
    float brightest = 0;
    std::vector<size_t> patch;
    const auto visit = [&](size_t index) {
        float& value = pixels[index][channel];
        if (std::isfinite(value)) brightest = std::max(brightest, value);
        if (!(value > kBrightestPixel)) return;
        value = 0;
        patch.push_back(index);
    };
    visit(start);
    // A flood fill: the patch grows while it is walked.
    size_t done = 0;
    while (done < patch.size()) {
        const size_t index = patch[done];
        ++done;
        const auto x = ptrdiff_t(index % size_t(width)), y = ptrdiff_t(index / size_t(width));
        for (ptrdiff_t v = std::max<ptrdiff_t>(y - 1, 0); v <= y + 1 && v < height; ++v) {
            for (ptrdiff_t u = std::max<ptrdiff_t>(x - 1, 0); u <= x + 1 && u < width; ++u)
                visit(size_t(v * width + u));
        }
    }
    for (const size_t index : patch) pixels[index][channel] = std::min(brightest, kBrightestPixel);
}

}  // namespace

CubeMap toCube(const Environment& environment, int size) {
    const CubeMap& cube = environment.cube;
    if (cube.size == 0) return cubeFromEquirect(environment.equirect, size, environment.turns);
    const double quarters = environment.turns * 4;
    if (quarters == std::floor(quarters)) return resized(reoriented(cube, false, int(quarters)), size);
    // Any other turn goes through an equirect. Four faces lie around it, and twice their detail keeps the blur small.
    const int width = std::min(8 * std::max(size, cube.size), kWidestEquirect);
    return cubeFromEquirect(equirectFromCube(cube, width), size, environment.turns);
}

Image toEquirect(const Environment& environment) {
    if (environment.cube.size == 0) return turnedEquirect(environment.equirect, environment.turns);
    const int width = std::clamp(4 * environment.cube.size, 512, kWidestEquirect);
    return turnedEquirect(equirectFromCube(environment.cube, width), environment.turns);
}

size_t repairPixels(std::span<Vec3> pixels, int width) {
    const auto sound = [](float value) { return value >= 0 && value <= kBrightestPixel; };
    constexpr size_t kBlock = 1 << 16;
    std::vector<std::vector<size_t>> found(pixels.size() / kBlock + 1);
    parallelBlocks(pixels.size(), kBlock, [&](size_t begin, size_t end) {
        // Most blocks are sound, and a count has no branch to keep the compiler from using vectors.
        const float* values = &pixels[begin].x;
        int faults = 0;
        for (size_t i = 0; i < 3 * (end - begin); ++i)
            faults += int(!(values[i] >= 0)) + int(values[i] > kBrightestPixel);
        if (faults == 0) return;
        for (size_t index = begin; index < end; ++index) {
            const Vec3 color = pixels[index];
            if (!sound(color.x) || !sound(color.y) || !sound(color.z)) found[begin / kBlock].push_back(index);
        }
    });
    const std::vector<size_t> unsound = joined(std::move(found));
    for (const size_t index : unsound) {
        for (int channel = 0; channel < 3; ++channel) {
            if (pixels[index][channel] > kBrightestPixel) fillOverflow(pixels, width, index, channel);
            if (!(pixels[index][channel] >= 0)) pixels[index][channel] = 0;
        }
    }
    return unsound.size();
}

std::string repairedPixelsMessage(size_t count) {
    return concat(count, " pixels were negative, NaN or infinite, and were repaired");
}

}  // namespace bake
