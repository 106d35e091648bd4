#include "bake/pack/pool.h"

#include "bake/image/texel_codec.h"

namespace bake {
namespace {

constexpr int kBlockSide = 4;

/// Nearly square, in whole cells of 16 x 16, with less than a row of cells left over in each sheet.
TextureShape shapeFor(size_t cells) {
    constexpr size_t kMostCellsAlong = kMaxSheetSide / kTileSide;
    const size_t across = std::min(size_t(std::ceil(std::sqrt(double(cells)))), kMostCellsAlong);
    const size_t rows = (cells + across - 1) / across;
    const size_t sheets = (rows + kMostCellsAlong - 1) / kMostCellsAlong;
    if (sheets > kMaxSheets) throw Error("one page has more light than a texture holds; bake it in smaller pages");
    return {int(across) * kTileSide, int((rows + sheets - 1) / sheets) * kTileSide, int(sheets)};
}

/// Patches of one side share a cell. Cells are taken as they are needed, so neighbouring tiles stay near each other.
struct CellFiller {
    std::vector<size_t> cells;  ///< For each patch, ...
    std::vector<int> slots;     ///< ... and its place in that cell, in reading order.
    size_t cellCount = 0;

    explicit CellFiller(std::span<const int> sides) {
        struct Open {
            size_t cell = 0;
            int free = 0;
        };
        std::array<Open, kTileSide + 1> openBySide;
        for (const int side : sides) {
            const int capacity = (kTileSide / side) * (kTileSide / side);
            Open& open = openBySide[size_t(side)];
            if (open.free == 0) {
                open = {cellCount, capacity};
                ++cellCount;
            }
            cells.push_back(open.cell);
            slots.push_back(capacity - open.free);
            --open.free;
        }
    }
};

/// A compressed block is one row of its texture, and a plain one is four.
void copyBlock(const uint8_t* block, int x, int y, int sheet, Texture& texture) {
    const PixelFormatInfo& info = infoOf(texture.format);
    const int rows = kBlockSide / info.blockSide;
    const size_t rowBytes = size_t(rows) * size_t(info.blockBytes);
    uint8_t* corner = texture.levels[0].data() + size_t(sheet) * texture.imageBytes(0) +
                      size_t(y / info.blockSide) * texture.rowBytes(0) + size_t(x / kBlockSide) * rowBytes;
    for (size_t row = 0; row < size_t(rows); ++row)
        std::memcpy(corner + row * texture.rowBytes(0), block + row * rowBytes, rowBytes);
}

/// An image one block wide has its blocks one after another, in any format.
Bytes encodeBlocks(const std::vector<Vec4>& texels, PixelFormat format) {
    const TextureShape column{kBlockSide, int(texels.size() / kBlockSide)};
    return std::move(encodeTexels({column, 4, {asFloats(texels)}}, format).levels[0]);
}

}  // namespace

void PoolBuilder::add(std::span<const PatchSamples> patches) {
    std::vector<Vec4> texels;
    for (const PatchSamples& patch : patches) {
        sides_.push_back(patch.side);
        for (int top = 0; top < patch.side; top += kBlockSide) {
            for (int left = 0; left < patch.side; left += kBlockSide) {
                for (int y = top; y < top + kBlockSide; ++y)
                    std::copy_n(patch.samples.begin() + y * patch.side + left, kBlockSide, std::back_inserter(texels));
            }
        }
    }
    if (!texels.empty()) appendBytes(blocks_, encodeBlocks(texels, format_));
}

PoolBuilder::Pool PoolBuilder::finish() const {
    const CellFiller filler(sides_);
    Pool pool{{format_, shapeFor(std::max(filler.cellCount, size_t{1}))}};
    Texture& texture = pool.texture;
    texture.levels.emplace_back(texture.levelBytes(0));
    const TextureShape& shape = texture.shape;

    // Zeros are no valid block of ASTC, so what is left over is black.
    const Bytes black = encodeBlocks(std::vector<Vec4>(size_t{kBlockSide} * kBlockSide, {0, 0, 0, 1}), format_);
    for (int row = 0; row < shape.depth * shape.height; row += kBlockSide) {
        for (int x = 0; x < shape.width; x += kBlockSide)
            copyBlock(black.data(), x, row % shape.height, row / shape.height, texture);
    }

    const auto across = size_t(shape.width / kTileSide);
    const uint8_t* block = blocks_.data();
    for (size_t patch = 0; patch < sides_.size(); ++patch) {
        const int side = sides_[patch];
        const int inRow = kTileSide / side;
        const int top = int(filler.cells[patch] / across) * kTileSide + filler.slots[patch] / inRow * side;
        const int left = int(filler.cells[patch] % across) * kTileSide + filler.slots[patch] % inRow * side;
        const PatchPlace place{left, top % shape.height, top / shape.height, side};
        pool.places.push_back(place);
        for (int y = 0; y < side; y += kBlockSide) {
            for (int x = 0; x < side; x += kBlockSide) {
                copyBlock(block, place.x + x, place.y + y, place.sheet, texture);
                block += black.size();
            }
        }
    }
    return pool;
}

}  // namespace bake
