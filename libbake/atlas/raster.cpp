#include "bake/atlas/raster.h"

#include "bake/image/image.h"

namespace bake {

float overlappingShare(std::span<const Vec2> corners, int resolution) {
    constexpr float kInset = 0.004f;  // keeps rounding from giving a point on an edge to both of its triangles
    const Rectangle bounds(corners);
    const Vec2 size = bounds.size();
    if (!(std::max(size.x, size.y) > 0)) return 0;
    const float scale = float(resolution) / std::max(size.x, size.y);
    Grid<uint8_t> hits(int(size.x * scale) + 2, int(size.y * scale) + 2);
    const Rectangle window(std::array{Vec2{}, Vec2{float(hits.width - 1), float(hits.height - 1)}});
    size_t covered = 1, doubled = 0;
    for (size_t first = 0; first < corners.size(); first += 3) {
        std::array<Vec2, 3> t;
        for (size_t i = 0; i < 3; ++i) t[i] = (corners[first + i] - bounds.low) * scale + Vec2{0.37f, 0.43f};
        const float sign = signedArea(t) < 0 ? -1 : 1;
        const auto wellInside = [&](Vec2 point, size_t i) {
            const Vec2 edge = t[(i + 1) % 3] - t[i];
            return sign * cross(edge, point - t[i]) > kInset * (std::abs(edge.x) + std::abs(edge.y));
        };
        forEachRun(t, 0, window, [&](int y, int from, int to) {
            const auto inside = [&](int x) {
                const Vec2 point{float(x), float(y)};
                return wellInside(point, 0) && wellInside(point, 1) && wellInside(point, 2);
            };
            while (from <= to && !inside(from)) ++from;
            while (from <= to && !inside(to)) --to;
            for (int x = from; x <= to; ++x) {
                uint8_t& count = hits.at(x, y);
                covered += count == 0;
                doubled += count == 1;
                count = count == 0 ? 1 : 2;
            }
        });
    }
    return float(doubled) / float(covered);
}

}  // namespace bake
