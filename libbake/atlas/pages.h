// One layer of a lightmap: pages of signed channels, of which only the tiles that hold something take memory.
#pragma once

#include <cassert>
#include <span>

#include "bake/atlas/tile_grid.h"
#include "bake/image/image.h"

namespace bake {

/// One channel of one tile, by cell.
using Plane = std::span<float, kTileTexels>;
using ConstPlane = std::span<const float, kTileTexels>;

/// The first channels of light are red, green and blue. Those after them add up as light does, but may be negative.
constexpr size_t kColorChannels = 3;

/// Different threads may write different tiles.
class Pages {
public:
    /// Zero everywhere.
    Pages(TileGrid grid, size_t channels) : grid_(grid), channels_(channels), tiles_(grid.tileCount()) {}

    const TileGrid& grid() const { return grid_; }
    size_t channels() const { return channels_; }

    /// False for kNoTile too.
    bool holds(size_t tile) const { return tile != kNoTile && !tiles_[tile].empty(); }
    /// In rising order.
    std::vector<size_t> heldTiles() const;

    /// Gives the tile its memory, if it had none.
    Plane plane(size_t tile, size_t channel) {
        if (!holds(tile)) tiles_[tile].resize(channels_ * kTileTexels);
        return std::span(tiles_[tile]).subspan(channel * kTileTexels).first<kTileTexels>();
    }
    ConstPlane plane(size_t tile, size_t channel) const {
        assert(holds(tile));
        return std::span(tiles_[tile]).subspan(channel * kTileTexels).first<kTileTexels>();
    }

    float at(TexelIndex texel, size_t channel) const {
        return holds(tileOf(texel)) ? plane(tileOf(texel), channel)[cellOf(texel)] : 0;
    }
    Vec3 colorAt(TexelIndex texel) const { return {at(texel, 0), at(texel, 1), at(texel, 2)}; }
    void set(TexelIndex texel, size_t channel, float value) { plane(tileOf(texel), channel)[cellOf(texel)] = value; }

    /// Calls `visit(texel, place, colour)` for each texel of the tiles that a page holds.
    template <class Visit>
    void forEachColor(int page, const Visit& visit) const {
        for (size_t tile = size_t(page) * grid_.tilesOnPage(); tile < size_t(page + 1) * grid_.tilesOnPage(); ++tile) {
            if (!holds(tile)) continue;
            const TexelPlace corner = grid_.cornerOf(tile);
            const std::array planes{plane(tile, 0), plane(tile, 1), plane(tile, 2)};
            for (size_t cell = 0; cell < kTileTexels; ++cell) {
                const TexelPlace place = placeInTile(corner, cell);
                if (place.x >= grid_.size || place.y >= grid_.size) continue;
                visit(tile * kTileTexels + cell, place, Vec3{planes[0][cell], planes[1][cell], planes[2][cell]});
            }
        }
    }

    /// The colour of one page.
    Image picture(int page) const;

private:
    TileGrid grid_;
    size_t channels_;
    std::vector<std::vector<float>> tiles_;  ///< One plane after another.
};

}  // namespace bake
