// Layers of light as tiles of adaptive resolution. docs/device-format.md describes the bytes.
//
// An image is cut into tiles of 16 x 16 texels. A tile has a record for each layer that reaches it, and a record names
// a patch of a pool: 16, 8 or 4 samples along each side, of which the outermost lie on the tile's outermost texels.
#pragma once

#include <array>
#include <optional>

#include "bake/format/texture.h"

namespace bake {

constexpr int kTileSide = 16;
/// The least GL_MAX_TEXTURE_SIZE and GL_MAX_ARRAY_TEXTURE_LAYERS of ES 3.0.
constexpr int kMaxSheetSide = 2048, kMaxSheets = 256;

constexpr int tilesAlong(int texels) { return (texels + kTileSide - 1) / kTileSide; }

/// A square of a pool.
struct PatchPlace {
    int x = 0, y = 0;  ///< Of its first sample; multiples of 4.
    int sheet = 0;
    int side = 4;  ///< 4, 8 or 16.

    /// Where a tile's texel (column, row) is read with bilinear filtering, in texels from the sheet's corner.
    Vec2 sampleAt(int column, int row) const {
        const float step = float(side - 1) / (kTileSide - 1);
        return {float(x) + 0.5f + float(column) * step, float(y) + 0.5f + float(row) * step};
    }
    bool operator==(const PatchPlace&) const = default;
};

/// From a sample t of a patch, 0 to 1 in each channel, to light as a share of TiledImage::max:
///
///     2^(-low / 16) * (2^(t * span / 4) - (fromZero ? 1 : 0))
struct PatchRange {
    static constexpr int kLowSteps = 16, kSpanSteps = 4;  ///< In an octave.
    static constexpr int kMaxLow = 1023, kMaxSpan = 63;

    std::array<int, 3> low{}, span{};
    bool fromZero = false;

    Vec3 decode(Vec3 sample) const;
    bool operator==(const PatchRange&) const = default;
};

/// What one layer adds to one tile, as one texel of a GL_RGBA32UI texture.
///
///     word 0   the light's place: x / 4 in bits 0-8, y / 4 in 9-17, the sheet in 18-25, log2(side / 4) in 26-27;
///              fromZero in bit 28
///     word 1   the direction's place, in the same bits; 0 if the image has no directions
///     word 2   low: red, green and blue in 10 bits each, from bit 0
///     word 3   span: red, green and blue in 6 bits each, from bit 0; the layer in bits 18-31
struct TileRecord {
    std::array<uint32_t, 4> words{};

    static TileRecord of(uint32_t layer, const PatchRange& range, const PatchPlace& light, const PatchPlace& direction);

    /// 0 is the static light, and i + 1 is dynamic light i.
    uint32_t layer() const;
    PatchRange range() const;
    PatchPlace light() const;
    PatchPlace direction() const;
};
static_assert(sizeof(TileRecord) == 16);

struct TiledImage {
    int width = 0, height = 0;  ///< In texels. The last tiles may overhang.
    float max = 0;              ///< The brightest channel of any texel with every light on.
    /// For each tile in reading order, its first record; and last, their number. A tile with none is black.
    std::vector<uint32_t> firstRecords;
    std::vector<TileRecord> records;  ///< Those of a tile are sorted by layer.

    /// A pool is an array of `shape.depth` sheets, with one level. This one is Astc, Etc2Rgb or Rgb8.
    Texture lightPool;
    /// Astc, Etc2Rgba or Rgba8Unorm. A sample is a DirectionTexel, for the light that its record gives there.
    std::optional<Texture> directionPool;

    size_t tileCount() const { return size_t(tilesAlong(width)) * size_t(tilesAlong(height)); }
    std::span<const TileRecord> recordsOf(size_t tile) const {
        return std::span(records).subspan(firstRecords[tile], firstRecords[tile + 1] - firstRecords[tile]);
    }
};

}  // namespace bake
