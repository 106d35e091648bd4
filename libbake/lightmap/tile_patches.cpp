#include "bake/lightmap/tile_patches.h"

#include <bit>

#include "bake/lightmap/texel_sides.h"
#include "bake/trace/sight_batch.h"

namespace bake {
namespace {

constexpr int kNone = -1;

/// The places of a tile's texels in its list, by their cells.
class CellMap {
public:
    explicit CellMap(std::span<const TracedTexel> texels) {
        places_.fill(kNone);
        for (size_t i = 0; i < texels.size(); ++i) places_[texels[i].cell] = int(i);
    }

    /// The texel to the right for axis 0, and the one below for axis 1.
    int after(size_t cell, int axis) const {
        const size_t along = axis == 0 ? cell % kTileSize : cell / kTileSize;
        return along + 1 == kTileSize ? kNone : places_[cell + (axis == 0 ? 1 : kTileSize)];
    }

private:
    std::array<int, kTileTexels> places_{};
};

void findOpenWays(const Obstacles& obstacles, std::span<const TexelSide> sides, std::span<TracedTexel> texels) {
    const CellMap map(texels);
    SightBatch sight(obstacles);
    std::vector<std::pair<size_t, int>> asked;
    for (size_t i = 0; i < texels.size(); ++i) {
        for (int axis = 0; axis < 2; ++axis) {
            const int other = map.after(texels[i].cell, axis);
            if (other == kNone || texels[size_t(other)].chart != texels[i].chart) continue;
            sight.queue(sides[i].foothold(), sides[size_t(other)].foothold());
            asked.emplace_back(i, axis);
        }
    }
    const std::vector<uint8_t> inSight = sight.trace();
    for (size_t way = 0; way < asked.size(); ++way) {
        const auto [texel, axis] = asked[way];
        texels[texel].openWays |= uint8_t(inSight[way] << axis);
    }
}

/// A block starts at its first texel in reading order, and grows to the right and downward within its square.
std::vector<TexelBlock> blocksOf(const Scene& scene, std::span<const TracedTexel> texels, bool inBlocks) {
    // The cosine of 14 degrees. The filter blends such texels with four fifths of its full weight.
    constexpr float kAlike = 0.97f;
    const CellMap map(texels);
    std::vector<Vec3> normals;
    for (const TracedTexel& texel : texels) normals.push_back(normalAt(scene, texel.point));
    std::vector<bool> taken(texels.size());
    std::vector<TexelBlock> blocks;
    for (size_t first = 0; first < texels.size(); ++first) {
        if (taken[first]) continue;
        TexelBlock& block = blocks.emplace_back(TexelBlock{{uint8_t(first)}, 1});
        for (size_t member = 0; inBlocks && member < block.count; ++member) {
            const TracedTexel& texel = texels[block.members[member]];
            for (int axis = 0; axis < 2; ++axis) {
                const size_t along = axis == 0 ? texel.cell % kTileSize : texel.cell / kTileSize;
                if (along % 2 == 1 || !texel.isOpenAlong(axis)) continue;
                const auto other = size_t(map.after(texel.cell, axis));
                if (taken[other] || dot(normals[first], normals[other]) < kAlike) continue;
                taken[other] = true;
                block.members[block.count] = uint8_t(other);
                ++block.count;
            }
        }
    }
    return blocks;
}

}  // namespace

TilePatches::TilePatches(const Transport& transport, std::span<const TexelPoints> given, bool inBlocks,
                         Gatherer& gatherer)
    : patches(given.size()) {
    const std::vector<TexelSide> sides = chooseSides(given, transport.obstacles, gatherer);
    for (size_t i = 0; i < given.size(); ++i) {
        const TexelPoints& texel = given[i];
        texels.push_back({.point = texel.points[sides[i].first],
                          .chart = texel.chart,
                          .cell = uint8_t(texel.y % kTileSize * kTileSize + texel.x % kTileSize),
                          .moved = sides[i].first != 0});
    }
    findOpenWays(transport.obstacles, sides, texels);
    blocks = blocksOf(transport.obstacles.scene, texels, inBlocks);

    // The patches point into this list, so it must not move.
    points_.reserve(given.size() * kMostTexelPoints);
    ShadingPointMaker maker(transport.obstacles, points_);
    for (TexelBlock& block : blocks) {
        const size_t blockStart = points_.size();
        for (const size_t i : block.texels()) {
            const size_t start = points_.size();
            const float weight = 1 / float(given[i].count - std::popcount(sides[i].parted));
            for (size_t point = 0; point < size_t(given[i].count); ++point) {
                if ((sides[i].parted >> point & 1) != 0) continue;
                maker.add(given[i].points[point], Side::Front, sides[i].footholds[point], weight);
            }
            maker.endTexel();
            patches[i].points = std::span(points_).subspan(start);
        }
        block.patch = {std::span(points_).subspan(blockStart), transport.surfelAt(sides[block.members[0]].foothold())};
    }
    maker.liftPoints();
}

}  // namespace bake
