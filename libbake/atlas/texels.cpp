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

/// From the texel's centre, along one axis. The first is moved to the very centre, since it decides which side of a
/// wall its texel is on.
constexpr std::array<float, kMostTexelPoints> patternAlong(size_t axis) {
    std::array<float, kMostTexelPoints> offsets{};
    for (size_t i = 1; i < kMostTexelPoints; ++i) offsets[i] = (float(kPattern[i][axis]) - 7.5f) / 16;
    return offsets;
}

Vec2 barycentricsOf(FlatTriangle t, Vec2 point) {
    const float area = cross(t[1] - t[0], t[2] - t[0]);
    return {cross(point - t[0], t[2] - t[0]) / area, cross(t[1] - t[0], point - t[0]) / area};
}

/// The distance from a point to a triangle, and the barycentrics of the nearest place on it. `inside` are the point's
/// own.
std::pair<float, Vec2> nearestOn(FlatTriangle t, Vec2 point, Vec2 inside) {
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

/// What the triangles have offered one texel so far.
struct Claims {
    std::array<SurfacePoint, kMostTexelPoints> points;
    std::array<uint32_t, kMostTexelPoints> charts{};
    uint32_t covered = 0;  ///< One bit for each point.
    float distance = INFINITY;
    SurfacePoint nearest;
    uint32_t chart = 0;  ///< Of the nearest: where kept charts crowd, that one gets the texel.
};

/// A triangle on a tile, with what all of its texels need.
class TileTriangle {
public:
    /// `corners` are in texels from the centre of the tile's first.
    TileTriangle(const std::array<Vec2, 3>& corners, uint32_t surface, uint32_t triangle)
        : corners_(corners), surface_(surface), triangle_(triangle) {
        const float twiceArea = 2 * signedArea(corners);
        const Vec2 toSecond = (corners[1] - corners[0]) / twiceArea;
        const Vec2 toThird = (corners[2] - corners[0]) / twiceArea;
        constexpr std::array kRight = patternAlong(0);
        constexpr std::array kDown = patternAlong(1);
        for (size_t i = 0; i < kMostTexelPoints; ++i) {
            second_[i] = kRight[i] * toThird.y - kDown[i] * toThird.x;
            third_[i] = kDown[i] * toSecond.x - kRight[i] * toSecond.y;
        }
        for (int i = 0; i < 3; ++i)
            weightsInTexel_[i] = length(corners[(i + 1) % 3] - corners[(i + 2) % 3]) / std::abs(twiceArea);
    }

    /// Offers the texel those of its points that lie on the triangle, and its nearest point.
    void offerTo(Claims& claims, Vec2 centre, uint32_t chart) const {
        // In texels. They keep a point off the edge, and far enough to show which side of a wall it is on.
        constexpr float kInset = 0.02f;
        constexpr float kInsetOfNearest = 0.1f;
        const Vec2 atCentre = barycentricsOf(corners_, centre);
        const Vec3 least = leastWeights(kInset);
        for (size_t i = 0; i < kMostTexelPoints; ++i) {
            const Vec2 at = atCentre + Vec2{second_[i], third_[i]};
            const Vec3 weights = weightsOf(at);
            if (!(weights.x >= 0 && weights.y >= 0 && weights.z >= 0)) continue;
            claims.points[i] = {surface_, triangle_, maxComponent(least - weights) > 0 ? inset(at, least) : at};
            claims.charts[i] = chart;
            claims.covered |= 1u << i;
        }
        if (claims.distance == 0) return;
        const auto [distance, nearest] = nearestOn(corners_, centre, atCentre);
        if (!(distance < claims.distance)) return;
        claims.distance = distance;
        claims.chart = chart;
        claims.nearest = {surface_, triangle_, inset(nearest, leastWeights(kInsetOfNearest))};
    }

private:
    static Vec3 weightsOf(Vec2 barycentrics) {
        return {1 - barycentrics.x - barycentrics.y, barycentrics.x, barycentrics.y};
    }

    /// The weights of the corners at a distance from the edges that lie opposite, as far as the triangle allows.
    Vec3 leastWeights(float texels) const {
        constexpr float kMost = 0.2f;
        // This way round, the result is kMost for a triangle with no area too.
        const auto limited = [&](float weight) { return std::min(kMost, weight * texels); };
        return {limited(weightsInTexel_.x), limited(weightsInTexel_.y), limited(weightsInTexel_.z)};
    }

    /// A point on an edge may lie in the plane of the wall that meets it, and see both of its sides.
    static Vec2 inset(Vec2 barycentrics, Vec3 least) {
        const Vec3 weights = max(weightsOf(barycentrics), least);
        return Vec2{weights.y, weights.z} / (weights.x + weights.y + weights.z);
    }

    std::array<Vec2, 3> corners_;
    uint32_t surface_, triangle_;
    std::array<float, kMostTexelPoints> second_{}, third_{};  ///< What each point adds to the centre's barycentrics.
    Vec3 weightsInTexel_;                                     ///< How much each corner's weight grows in one texel.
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
    for (uint32_t surface = 0; surface < labels.size(); ++surface) {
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
        firstChart += uint32_t(labels[surface].size());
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
        const TileTriangle triangle(t, entry.surface, entry.triangle);
        forEachRun(t, 1, window, [&](int y, int first, int last) {
            for (int x = first; x <= last; ++x) triangle.offerTo(grid.at(x, y), {float(x), float(y)}, entry.chart);
        });
    }
    std::vector<TexelPoints> texels;
    texels.reserve(kTileTexels);
    for (int index = 0; index < kTileSize * kTileSize; ++index) {
        const Claims& claims = grid.pixels[index];
        if (claims.distance == INFINITY) continue;
        TexelPoints& texel =
            texels.emplace_back(TexelPoints{left + index % kTileSize, top + index / kTileSize, claims.chart});
        for (size_t i = 0; i < kMostTexelPoints; ++i) {
            if ((claims.covered >> i & 1) == 0 || claims.charts[i] != claims.chart) continue;
            texel.points[size_t(texel.count)] = claims.points[i];
            ++texel.count;
        }
        if (texel.count > 0) continue;
        texel.points[0] = claims.nearest;
        texel.count = 1;
    }
    return texels;
}

}  // namespace bake
