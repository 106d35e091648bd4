#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "bake/format/vector.h"

namespace bake {

/// A rectangle of pixels, top row first.
template <class Pixel>
struct Grid {
    int width = 0, height = 0;
    std::vector<Pixel> pixels;

    Grid() = default;
    Grid(int columns, int rows, const Pixel& fill = {})
        : width(columns), height(rows), pixels(size_t(columns) * size_t(rows), fill) {}

    Pixel& at(int x, int y) { return pixels[size_t(y) * size_t(width) + size_t(x)]; }
    const Pixel& at(int x, int y) const { return pixels[size_t(y) * size_t(width) + size_t(x)]; }
    bool contains(int x, int y) const { return x >= 0 && y >= 0 && x < width && y < height; }
};

/// Linear Rec. 709.
using Image = Grid<Vec3>;

/// Bytes as a file stores them: whoever uses them knows whether they are sRGB.
using Rgba8 = std::array<uint8_t, 4>;
using Rgba8Image = Grid<Rgba8>;

}  // namespace bake
