#include "bake/lightmap/neighbours.h"

#include "bake/core/parallel.h"

namespace bake {

Neighbours::Neighbours(const Scene& scene, const Obstacles& tracer, int size, std::span<const TracedTile> tiles)
    : likeness{Grid<uint8_t>(size, size), Grid<uint8_t>(size, size)}, open(size, size), used(size, size) {
    Grid<const TracedTexel*> texels(size, size);
    for (const TracedTile& tile : tiles) {
        for (const TracedTexel& texel : tile.texels)
            texels.at(texel.x, texel.y) = &texel, used.at(texel.x, texel.y) = 1;
    }
    const auto inChart = [&](const TracedTexel& texel, int dx, int dy) {
        const TracedTexel* other =
            texels.contains(texel.x + dx, texel.y + dy) ? texels.at(texel.x + dx, texel.y + dy) : nullptr;
        return other != nullptr && other->chart == texel.chart ? other : nullptr;
    };
    const auto forEachTexel = [&](const auto& visit) {
        parallelFor(tiles.size(), [&](size_t tile) {
            for (const TracedTexel& texel : tiles[tile].texels) visit(texel, tile);
        });
    };

    forEachTexel([&](const TracedTexel& texel, size_t) {
        const Foothold here = footholdAt(scene, texel.point);
        const Vec3 normal = normalAt(scene, texel.point);
        for (int axis = 0; axis < 2; ++axis) {
            const TracedTexel* other = inChart(texel, 1 - axis, axis);
            if (other == nullptr || !tracer.inSight(here, footholdAt(scene, other->point))) continue;
            const float facing = square(square(saturate(dot(normal, normalAt(scene, other->point)))));
            likeness[axis].at(texel.x, texel.y) = uint8_t(1.5f + 254 * square(facing));
        }
    });
    forEachTexel([&](const TracedTexel& texel, size_t) {
        bool walled = false;
        for (int axis = 0; axis < 2; ++axis) {
            const int dx = 1 - axis, dy = axis;
            walled |= inChart(texel, dx, dy) != nullptr && likeness[axis].at(texel.x, texel.y) == 0;
            walled |= inChart(texel, -dx, -dy) != nullptr && likeness[axis].at(texel.x - dx, texel.y - dy) == 0;
        }
        open.at(texel.x, texel.y) = !walled;
    });
    std::vector<std::vector<Fill>> byTile(tiles.size());
    forEachTexel([&](const TracedTexel& texel, size_t tile) {
        constexpr int kClearlyMore = 76;
        Fill fill{size_t(texel.y) * size_t(size) + texel.x};
        for (int i = 0; i < 9 && texel.backShare > kClearlyMore; ++i) {
            const TracedTexel* other = inChart(texel, i % 3 - 1, i / 3 - 1);
            // A texel that was moved already reaches past the wall.
            if (other == nullptr || other->moved != 0 || open.at(other->x, other->y) != 0) continue;
            if (texel.backShare - other->backShare > kClearlyMore)
                fill.from.push_back(size_t(other->y) * size_t(size) + other->x);
        }
        if (!fill.from.empty()) byTile[tile].push_back(std::move(fill));
    });
    fills = joined(std::move(byTile));
}

}  // namespace bake
