#include "bake/image/environment.h"

#include "bake/core/parallel.h"
#include "bake/image/equirect.h"

namespace bake {
namespace {

constexpr int kWidestEquirect = 8192;

float brightestNeighbour(std::span<const Vec3> pixels, int width, size_t index, int channel) {
    float brightest = 0;
    const auto x = ptrdiff_t(index % size_t(width)), y = ptrdiff_t(index / size_t(width));
    for (ptrdiff_t v = std::max<ptrdiff_t>(y - 1, 0); v <= y + 1 && size_t(v * width) < pixels.size(); ++v) {
        for (ptrdiff_t u = std::max<ptrdiff_t>(x - 1, 0); u <= x + 1 && u < width; ++u) {
            const float value = pixels[size_t(v * width + u)][channel];
            if (std::isfinite(value)) brightest = std::max(brightest, value);
        }
    }
    return brightest;
}

}  // namespace

CubeMap toCube(const Environment& environment, int size) {
    const CubeMap& cube = environment.cube;
    if (cube.size == 0) return cubeFromEquirect(environment.equirect, size, environment.turns);
    const double quarters = environment.turns * 4;
    if (quarters == std::floor(quarters)) return resized(reoriented(cube, false, int(quarters)), size);
    const int width = std::min(8 * std::max(size, cube.size), kWidestEquirect);
    return cubeFromEquirect(equirectFromCube(cube, width), size, environment.turns);
}

Image toEquirect(const Environment& environment) {
    if (environment.cube.size == 0) return turnedEquirect(environment.equirect, environment.turns);
    const int width = std::clamp(4 * environment.cube.size, 512, kWidestEquirect);
    return turnedEquirect(equirectFromCube(environment.cube, width), environment.turns);
}

size_t repairPixels(std::span<Vec3> pixels, int width) {
    // Sums of values under this cannot overflow a float.
    constexpr float kLargest = 1e24f;
    const auto sound = [](float value) { return value >= 0 && value <= kLargest; };
    // Repairs are applied afterwards, so that one does not feed the next.
    constexpr size_t kBlock = 1 << 16;
    std::vector<std::vector<std::pair<size_t, Vec3>>> found(pixels.size() / kBlock + 1);
    parallelBlocks(pixels.size(), kBlock, [&](size_t begin, size_t end) {
        for (size_t index = begin; index < end; ++index) {
            Vec3 color = pixels[index];
            if (sound(color.x) && sound(color.y) && sound(color.z)) continue;
            for (int channel = 0; channel < 3; ++channel) {
                if (color[channel] > kLargest) {
                    color[channel] = std::min(brightestNeighbour(pixels, width, index, channel), kLargest);
                }
                if (!(color[channel] >= 0)) color[channel] = 0;
            }
            found[begin / kBlock].emplace_back(index, color);
        }
    });
    const auto repairs = joined(std::move(found));
    for (const auto& [index, color] : repairs) pixels[index] = color;
    return repairs.size();
}

}  // namespace bake
