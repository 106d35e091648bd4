#include "bake/lightmap/neighbours.h"

#include "bake/core/parallel.h"

namespace bake {
namespace {

/// In 255ths: more than the noise in two texels' shares of back faces.
constexpr int kClearlyMoreBuried = 76;

/// The cosine to the eighth: a half at 23 degrees, where light differs by about as much as a filter may hide.
uint8_t likenessOf(Vec3 normal, Vec3 other) {
    const float power = square(square(square(saturate(dot(normal, other)))));
    return uint8_t(1 + std::lround(254 * power));
}

/// The traced texels, by their places.
class TexelMap {
public:
    TexelMap(TileGrid grid, std::span<const TracedTile> tiles)
        : grid_(grid), tiles_(tiles), texels_(grid.texelCount()) {
        forEach([&](const TracedTexel& texel, TexelIndex index, TexelPlace) { texels_[index] = &texel; });
    }

    const TracedTexel& operator[](TexelIndex index) const { return *texels_[index]; }

    /// kNoTexel unless a texel of the same chart lies there.
    TexelIndex inChart(const TracedTexel& texel, TexelPlace place, int right, int down) const {
        const TexelIndex other = grid_.indexOf({place.x + right, place.y + down, place.page});
        const bool there = other != kNoTexel && texels_[other] != nullptr;
        return there && texels_[other]->chart == texel.chart ? other : kNoTexel;
    }

    /// Calls `visit(texel, index, place)`, with each tile on one thread.
    template <class Visit>
    void forEach(const Visit& visit) const {
        parallelFor(tiles_.size(), [&](size_t tile) {
            const TexelPlace corner = grid_.cornerOf(tile);
            for (const TracedTexel& texel : tiles_[tile].texels)
                visit(texel, tile * kTileTexels + texel.cell, placeInTile(corner, texel.cell));
        });
    }

private:
    TileGrid grid_;
    std::span<const TracedTile> tiles_;
    std::vector<const TracedTexel*> texels_;
};

void findLikeness(const TexelMap& texels, const Obstacles& obstacles, Neighbours& neighbours) {
    const Scene& scene = obstacles.scene;
    texels.forEach([&](const TracedTexel& texel, TexelIndex index, TexelPlace place) {
        const Vec3 normal = normalAt(scene, texel.point);
        for (int axis = 0; axis < 2; ++axis) {
            const TexelIndex other = texels.inChart(texel, place, 1 - axis, axis);
            if (other == kNoTexel) continue;
            const bool connected =
                texel.isOpenAlong(axis) ||
                obstacles.connected(footholdAt(scene, texel.point), footholdAt(scene, texels[other].point));
            if (!connected) continue;
            neighbours.likeness[axis][index] = likenessOf(normal, normalAt(scene, texels[other].point));
        }
    });
}

void findUses(const TexelMap& texels, Neighbours& neighbours) {
    texels.forEach([&](const TracedTexel& texel, TexelIndex index, TexelPlace place) {
        bool walled = false;
        for (int axis = 0; axis < 2; ++axis) {
            const TexelIndex after = texels.inChart(texel, place, 1 - axis, axis);
            const TexelIndex before = texels.inChart(texel, place, axis - 1, -axis);
            walled |= after != kNoTexel && neighbours.likeness[axis][index] == 0;
            walled |= before != kNoTexel && neighbours.likeness[axis][before] == 0;
        }
        neighbours.uses[index] = walled ? Neighbours::Use::Walled : Neighbours::Use::Open;
    });
}

void findFills(const TexelMap& texels, Neighbours& neighbours) {
    std::vector<std::vector<Neighbours::Fill>> byTile(neighbours.grid.tileCount());
    texels.forEach([&](const TracedTexel& texel, TexelIndex index, TexelPlace place) {
        if (texel.backShare <= kClearlyMoreBuried) return;
        Neighbours::Fill fill{index};
        for (int i = 0; i < 9; ++i) {
            const TexelIndex other = texels.inChart(texel, place, i % 3 - 1, i / 3 - 1);
            if (other == kNoTexel || neighbours.uses[other] == Neighbours::Use::Open) continue;
            // A texel that was moved already reaches past the wall.
            if (texels[other].moved != 0) continue;
            if (texel.backShare - texels[other].backShare > kClearlyMoreBuried) fill.from.push_back(other);
        }
        if (!fill.from.empty()) byTile[tileOf(index)].push_back(std::move(fill));
    });
    neighbours.fills = joined(std::move(byTile));
}

}  // namespace

Neighbours::Neighbours(TileGrid of) : grid(of), uses(of.texelCount(), Use::None) {
    likeness.fill(std::vector<uint8_t>(of.texelCount()));
}

Neighbours::Neighbours(TileGrid of, std::span<const TracedTile> tiles, const Obstacles& obstacles) : Neighbours(of) {
    assert(tiles.size() == grid.tileCount());
    const TexelMap texels(grid, tiles);
    findLikeness(texels, obstacles, *this);
    findUses(texels, *this);
    findFills(texels, *this);
}

}  // namespace bake
