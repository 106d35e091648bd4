// Layers as tiles: the form of a device export.
#pragma once

#include "bake/format/directions.h"
#include "bake/image/image.h"
#include "bake/pack/pool.h"

namespace bake {

/// One layer's light, on the tiles that it reaches.
class TileLayer {
public:
    struct Tile {
        size_t index = 0;  ///< In the image's reading order.
        std::array<Vec3, kTexelsInTile> light;
        std::array<DirectionTexel, kTexelsInTile> directions{};
    };

    TileLayer(int width, int height);

    /// A texel that is not set is black. So is one whose light is not finite.
    void set(int x, int y, Vec3 light, DirectionTexel direction = {});

    const std::vector<Tile>& tiles() const { return tiles_; }

private:
    int across_;
    std::vector<int> placeOfTile_;  ///< In `tiles_`, or -1.
    std::vector<Tile> tiles_;
};

/// The texels of one tile of `read` that are set.
TileMask maskOfTile(const Grid<uint8_t>& read, size_t tile);

struct PoolFormats {
    PixelFormat light = PixelFormat::Astc;
    std::optional<PixelFormat> direction;  ///< None for an image without directions.
};

class TilePacker {
public:
    /// `read` has the image's size, and is set where anything reads it; the other texels may come out as anything.
    /// It must outlive the packer. No channel of any layer may pass `max`.
    TilePacker(const Grid<uint8_t>& read, float max, const PoolFormats& formats);

    /// Layers must come in rising order.
    void add(uint32_t layer, const TileLayer& light);

    TiledImage finish() const;

private:
    struct Entry {
        size_t tile;
        uint32_t layer;
        PatchRange range;
    };

    const Grid<uint8_t>& read_;
    float max_;
    std::vector<Entry> entries_;  ///< One for each patch of each pool.
    PoolBuilder light_;
    std::optional<PoolBuilder> directions_;
};

}  // namespace bake
