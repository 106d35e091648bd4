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

template <class Pixel, class Convert>
auto mapPixels(const Grid<Pixel>& source, const Convert& convert) {
    Grid<decltype(convert(Pixel{}))> result(source.width, source.height);
    for (size_t i = 0; i < source.pixels.size(); ++i) result.pixels[i] = convert(source.pixels[i]);
    return result;
}

/// Filters as a GPU does, clamping at the edges. `uv` runs from 0 to 1 across the grid.
template <class Pixel>
Pixel bilinear(const Grid<Pixel>& grid, Vec2 uv) {
    const float x = std::clamp(uv.x * float(grid.width) - 0.5f, 0.0f, float(grid.width - 1));
    const float y = std::clamp(uv.y * float(grid.height) - 0.5f, 0.0f, float(grid.height - 1));
    const int left = int(x), top = int(y);
    const int right = std::min(left + 1, grid.width - 1), bottom = std::min(top + 1, grid.height - 1);
    const float s = x - float(left), t = y - float(top);
    return (grid.at(left, top) * (1 - s) + grid.at(right, top) * s) * (1 - t) +
           (grid.at(left, bottom) * (1 - s) + grid.at(right, bottom) * s) * t;
}

/// Linear Rec. 709.
using Image = Grid<Vec3>;

/// Bytes as a file stores them: whoever uses them knows whether they are sRGB.
using Rgba8 = std::array<uint8_t, 4>;
using Rgba8Image = Grid<Rgba8>;

}  // namespace bake
