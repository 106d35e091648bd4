// A tile's plane beside shifted copies of itself, so that a filter's loops need no tests at its edges.
#pragma once

#include "bake/atlas/pages.h"

namespace bake {

/// A tile and the two beside it.
struct TileRow {
    size_t before = kNoTile, own = 0, after = kNoTile;
    bool vertical = false;

    static TileRow around(const TileGrid& grid, size_t tile, bool vertical) {
        const int right = vertical ? 0 : 1, down = vertical ? 1 : 0;
        return {grid.tileBeside(tile, -right, -down), tile, grid.tileBeside(tile, right, down), vertical};
    }
};

/// For each cell of a tile: its own value, and those a fixed number of texels before and after it along the row.
struct Strip {
    std::array<float, kTileTexels> before, own, after;

    /// Tiles that the pages do not hold count as zero. `distance` is at most a tile.
    void load(const Pages& pages, size_t channel, const TileRow& row, size_t distance) {
        static constexpr std::array<float, kTileTexels> kZeros{};
        const auto planeOf = [&](size_t tile) {
            return pages.holds(tile) ? pages.plane(tile, channel).data() : kZeros.data();
        };
        load(planeOf(row.before), planeOf(row.own), planeOf(row.after), row.vertical, distance);
    }

    void load(const float* earlier, const float* middle, const float* later, bool vertical, size_t distance) {
        assert(distance <= kTileSize);
        std::copy_n(middle, kTileTexels, own.begin());
        // Shifting the whole plane is right but for the cells that wrap, which are then set from the tiles beside.
        const size_t step = vertical ? distance * kTileSize : distance;
        std::copy_n(middle, kTileTexels - step, before.begin() + step);
        std::copy_n(middle + step, kTileTexels - step, after.begin());
        if (vertical) {
            std::copy_n(earlier + kTileTexels - step, step, before.begin());
            std::copy_n(later, step, after.end() - step);
            return;
        }
        for (size_t column = 0; column < distance; ++column) {
            const size_t mirrored = kTileSize - distance + column;
            for (size_t first = 0; first < kTileTexels; first += kTileSize) {
                before[first + column] = earlier[first + mirrored];
                after[first + mirrored] = later[first + column];
            }
        }
    }
};

}  // namespace bake
