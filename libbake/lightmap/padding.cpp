#include "bake/lightmap/padding.h"

namespace bake {

Padding::Padding(TileGrid grid, std::span<const TracedTile> tiles, int texels) {
    if (texels == 0) return;
    std::vector<bool> known(grid.texelCount());
    std::vector<Copy> ring;
    for (size_t tile = 0; tile < tiles.size(); ++tile) {
        for (const TracedTexel& traced : tiles[tile].texels) {
            const TexelIndex texel = tile * kTileTexels + traced.cell;
            known[texel] = true;
            ring.push_back({texel, texel});
        }
    }
    // Straight steps come before diagonal ones, so that light is carried straight out from an edge.
    constexpr int kSteps[][2] = {{1, 0}, {-1, 0}, {0, 1}, {0, -1}, {1, 1}, {-1, 1}, {1, -1}, {-1, -1}};
    for (int distance = 1; distance <= texels; ++distance) {
        std::vector<Copy> next;
        for (const auto& step : kSteps) {
            for (const Copy& inner : ring) {
                const TexelPlace place = placeInTile(grid.cornerOf(tileOf(inner.to)), cellOf(inner.to));
                const TexelIndex texel = grid.indexOf({place.x + step[0], place.y + step[1], place.page});
                if (texel == kNoTexel || known[texel]) continue;
                known[texel] = true;
                next.push_back({texel, inner.from});
            }
        }
        copies_.insert(copies_.end(), next.begin(), next.end());
        ring = std::move(next);
    }
}

void Padding::fill(Pages& layer) const {
    for (const Copy& copy : copies_) {
        if (!layer.holds(tileOf(copy.from))) continue;
        for (size_t channel = 0; channel < layer.channels(); ++channel)
            layer.set(copy.to, channel, layer.at(copy.from, channel));
    }
}

}  // namespace bake
