// The texels of an atlas, numbered tile by tile across all of its pages.
#pragma once

#include <cstddef>
#include <cstdint>

namespace bake {

constexpr int kTileSize = 16;
constexpr size_t kTileTexels = size_t{kTileSize} * kTileSize;

/// tile * kTileTexels + cell, where a tile's cells are in reading order.
using TexelIndex = size_t;
constexpr TexelIndex kNoTexel = SIZE_MAX;
constexpr size_t kNoTile = SIZE_MAX;

constexpr size_t tileOf(TexelIndex texel) { return texel / kTileTexels; }
constexpr size_t cellOf(TexelIndex texel) { return texel % kTileTexels; }

struct TexelPlace {
    int x = 0, y = 0;
    int page = 0;
};

/// Square pages, cut into tiles that are numbered in reading order, one page after another. Code that goes by these
/// numbers need not know of pages: no texel has a neighbour on another one.
struct TileGrid {
    int size = 0;  ///< The side of a page, in texels. Its last tiles may reach past it.
    int pages = 1;

    int tilesAcross() const { return (size + kTileSize - 1) / kTileSize; }
    size_t tilesOnPage() const { return size_t(tilesAcross()) * size_t(tilesAcross()); }
    size_t tileCount() const { return tilesOnPage() * size_t(pages); }
    size_t texelCount() const { return tileCount() * kTileTexels; }

    /// kNoTexel off the page.
    TexelIndex indexOf(TexelPlace place) const {
        if (place.x < 0 || place.y < 0 || place.x >= size || place.y >= size) return kNoTexel;
        const auto x = size_t(place.x), y = size_t(place.y);
        const size_t tile = size_t(place.page) * tilesOnPage() + y / kTileSize * size_t(tilesAcross()) + x / kTileSize;
        return tile * kTileTexels + y % kTileSize * kTileSize + x % kTileSize;
    }

    /// Of a tile's first cell.
    TexelPlace cornerOf(size_t tile) const {
        const auto onPage = int(tile % tilesOnPage());
        return {onPage % tilesAcross() * kTileSize, onPage / tilesAcross() * kTileSize, int(tile / tilesOnPage())};
    }

    /// kNoTile off the page.
    size_t tileBeside(size_t tile, int right, int down) const {
        const TexelPlace corner = cornerOf(tile);
        const TexelIndex texel = indexOf({corner.x + right * kTileSize, corner.y + down * kTileSize, corner.page});
        return texel == kNoTexel ? kNoTile : tileOf(texel);
    }
};

/// The place of a cell in the tile with this corner.
constexpr TexelPlace placeInTile(TexelPlace corner, size_t cell) {
    return {corner.x + int(cell % kTileSize), corner.y + int(cell / kTileSize), corner.page};
}

}  // namespace bake
