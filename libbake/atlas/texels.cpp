#include "bake/atlas/texels.h"

#include "bake/atlas/unwrap.h"
#include "bake/core/parallel.h"

namespace bake {
namespace {

// A rotated 4x4 grid, in sixteenths: each row and column has one point, which suits shadows that run along an axis.
constexpr std::array<std::array<int, 2>, kMostTexelPoints> kPattern{{{6, 6},
                                                                     {0, 3},
                                                                     {12, 0},
                                                                     {15, 12},
                                                                     {3, 15},
                                                                     {9, 9},
                                                                     {4, 2},
                                                                     {13, 4},
                                                                     {11, 13},
                                                                     {2, 11},
                                                                     {10, 5},
                                                                     {5, 10},
                                                                     {8, 1},
                                                                     {14, 8},
                                                                     {7, 14},
                                                                     {1, 7}}};

/// The first is moved to the very centre, since it decides which side of a wall its texel is on.
Vec2 patternOffset(size_t i) {
    return i == 0 ? Vec2{} : Vec2{(float(kPattern[i][0]) - 7.5f) / 16, (float(kPattern[i][1]) - 7.5f) / 16};
}

Vec2 barycentricsOf(FlatTriangle t, Vec2 point) {
    const float area = cross(t[1] - t[0], t[2] - t[0]);
    return {cross(point - t[0], t[2] - t[0]) / area, cross(t[1] - t[0], point - t[0]) / area};
}

/// The distance from a point to a triangle, and the barycentrics of the nearest place on it.
std::pair<float, Vec2> nearestOn(FlatTriangle t, Vec2 point) {
    const Vec2 inside = barycentricsOf(t, point);
    if (inside.x >= 0 && inside.y >= 0 && inside.x + inside.y <= 1) return {0, inside};
    constexpr Vec2 kCorners[] = {{0, 0}, {1, 0}, {0, 1}, {0, 0}};
    std::pair<float, Vec2> best{INFINITY, {}};
    for (size_t i = 0; i < 3; ++i) {
        const Vec2 edge = t[(i + 1) % 3] - t[i];
        const float along = saturate(dot(point - t[i], edge) / dot(edge, edge));
        const float distance = length(t[i] + edge * along - point);
        if (distance < best.first) best = {distance, kCorners[i] * (1 - along) + kCorners[i + 1] * along};
    }
    return best;
}

/// Moves barycentrics at least `texels` from each edge, as far as the triangle allows. A point on an edge may lie in
/// the plane of the wall that meets it, and see both of its sides.
Vec2 inset(FlatTriangle t, Vec2 barycentrics, float texels) {
    const float twiceArea = 2 * std::abs(signedArea(t));
    Vec3 weights{1 - barycentrics.x - barycentrics.y, barycentrics.x, barycentrics.y};
    for (int i = 0; i < 3; ++i) {
        const float least = texels * length(t[(i + 1) % 3] - t[(i + 2) % 3]);
        weights[i] = std::max(weights[i], least < 0.2f * twiceArea ? least / twiceArea : 0.2f);
    }
    return Vec2{weights.y, weights.z} / (weights.x + weights.y + weights.z);
}

/// What the triangles have offered one texel so far.
struct Claims {
    std::array<SurfacePoint, kMostTexelPoints> points;
    std::array<uint32_t, kMostTexelPoints> charts;
    uint32_t covered = 0;  ///< One bit for each point.
    float distance = INFINITY;
    SurfacePoint nearest;
    uint32_t chart = 0;  ///< Of the nearest: where kept charts crowd, that one gets the texel.
};

}  // namespace

TexelSampler::TexelSampler(const Scene& scene, const AtlasLayout& layout)
    : layout_(layout), grid_(layout.grid()), bins_(grid_.tileCount()) {
    std::vector<std::vector<uint32_t>> labels(layout.uvs.size());
    parallelFor(labels.size(), [&](size_t index) {
        if (!layout.uvs[index].empty()) labels[index] = islandLabels(scene.surfaces[index], layout.uvs[index]);
    });
    const auto last = float(grid_.tilesAcross() - 1);
    const Rectangle window(std::array{Vec2{}, Vec2{last, last}});
    uint32_t firstChart = 0;
    for (uint32_t surface = 0; surface < labels.size(); firstChart += uint32_t(labels[surface++].size())) {
        for (uint32_t triangle = 0; triangle < labels[surface].size(); ++triangle) {
            if (areaNormal(scene.surfaces[surface], triangle) == Vec3{}) continue;
            const Entry entry{surface, triangle, firstChart + labels[surface][triangle]};
            std::array<Vec2, 3> corners = cornersOf(entry);
            constexpr float kMiddle = (kTileSize - 1) / 2.0f;
            for (Vec2& corner : corners) corner = (corner - Vec2{kMiddle, kMiddle}) / kTileSize;
            const int page = layout.pageOf(surface, triangle);
            forEachRun(corners, (kMiddle + 1.1f) / kTileSize, window, [&](int y, int first, int end) {
                for (int x = first; x <= end; ++x)
                    bins_[tileOf(grid_.indexOf({x * kTileSize, y * kTileSize, page}))].push_back(entry);
            });
        }
    }
}

std::array<Vec2, 3> TexelSampler::cornersOf(const Entry& entry) const {
    std::array<Vec2, 3> corners;
    for (size_t i = 0; i < 3; ++i)
        corners[i] = layout_.uvs[entry.surface][3 * entry.triangle + i] * float(layout_.size) - Vec2{0.5f, 0.5f};
    return corners;
}

std::vector<TexelPoints> TexelSampler::sample(size_t tile) const {
    if (bins_[tile].empty()) return {};
    const int left = grid_.cornerOf(tile).x;
    const int top = grid_.cornerOf(tile).y;
    const Rectangle window(std::array{Vec2{}, Vec2{float(std::min(kTileSize, layout_.size - left) - 1),
                                                   float(std::min(kTileSize, layout_.size - top) - 1)}});
    Grid<Claims> grid(kTileSize, kTileSize);
    for (const Entry& entry : bins_[tile]) {
        std::array<Vec2, 3> t = cornersOf(entry);
        for (Vec2& corner : t) corner = corner - Vec2{float(left), float(top)};
        const Vec2 origin = barycentricsOf(t, {}), alongX = barycentricsOf(t, {1, 0}) - origin,
                   alongY = barycentricsOf(t, {0, 1}) - origin;
        forEachRun(t, 1, window, [&](int y, int first, int last) {
            for (int x = first; x <= last; ++x) {
                Claims& claims = grid.at(x, y);
                const Vec2 centre{float(x), float(y)}, atCentre = barycentricsOf(t, centre);
                if (const auto [distance, nearest] = nearestOn(t, centre); distance < claims.distance) {
                    claims.distance = distance;
                    claims.chart = entry.chart;
                    claims.nearest = {entry.surface, entry.triangle, inset(t, nearest, 0.1f)};
                }
                for (size_t i = 0; i < kMostTexelPoints; ++i) {
                    const Vec2 at = atCentre + alongX * patternOffset(i).x + alongY * patternOffset(i).y;
                    if (!(at.x >= 0 && at.y >= 0 && at.x + at.y <= 1)) continue;
                    const bool nearEdge =
                        std::min({at.x, at.y, 1 - at.x - at.y}) < 0.02f * (length(alongX) + length(alongY));
                    claims.points[i] = {entry.surface, entry.triangle, nearEdge ? inset(t, at, 0.02f) : at};
                    claims.charts[i] = entry.chart;
                    claims.covered |= 1u << i;
                }
            }
        });
    }
    std::vector<TexelPoints> texels;
    for (int index = 0; index < kTileSize * kTileSize; ++index) {
        const Claims& claims = grid.pixels[index];
        if (claims.distance == INFINITY) continue;
        TexelPoints& texel =
            texels.emplace_back(TexelPoints{left + index % kTileSize, top + index / kTileSize, claims.chart});
        for (size_t i = 0; i < kMostTexelPoints; ++i) {
            if ((claims.covered >> i & 1) != 0 && claims.charts[i] == claims.chart)
                texel.points[texel.count++] = claims.points[i];
        }
        if (texel.count == 0) texel.points[texel.count++] = claims.nearest;
    }
    return texels;
}

}  // namespace bake
