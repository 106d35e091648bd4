#include "bake/transport/scatter.h"

#include "bake/core/parallel.h"

namespace bake {
namespace {

/// At least this many, and up to twice as many: enough for a cell's mean albedo, and for a wall that cuts it to leave
/// points on both sides.
constexpr float kPointsInCell = 7;
/// Beside a lamp, a point's piece is at least this many of its sides away from it ...
constexpr float kSidesToLamp = 4;
/// ... but no smaller than this share of the usual piece.
constexpr float kSmallestShare = 1 / 4096.0f;
/// Points keep this share of their piece away from its edges, where they could lie in the plane of a wall.
constexpr float kMargin = 0.1f;

class Scatterer {
public:
    Scatterer(const Scene& scene, uint32_t surface, const CellSizes& sizes)
        : scene_(scene), surface_(surface), sizes_(sizes), random_(surface) {}

    std::vector<ScatteredPoint> run() {
        std::vector<Vec3> lamps;
        for (const Light& light : scene_.lights) {
            if (light.type != LightType::Directional) lamps.push_back(light.position);
        }
        const Surface& surface = scene_.surfaces[surface_];
        Box bounds;
        for (const Vec3 position : surface.positions) bounds.add(position);
        lamps = lampsNear(lamps, bounds.centre(), length(bounds.size()) / 2);
        for (uint32_t triangle = 0; triangle < surface.triangles.size(); ++triangle) {
            const float area = length(areaNormal(surface, triangle)) / 2;
            if (area > 0) divide(triangle, {{{0, 0}, {1, 0}, {0, 1}}}, area, lamps);
        }
        return std::move(points_);
    }

private:
    /// The smallest area that a point stands for within `radius` of a place, lamps aside.
    float usualArea(Vec3 centre, float radius) const {
        return 1 / (kPointsInCell * square(sizes_.densityAt(surface_, centre, radius)));
    }

    std::vector<Vec3> lampsNear(std::vector<Vec3> lamps, Vec3 centre, float radius) const {
        if (lamps.empty()) return lamps;
        const float reach = radius + kSidesToLamp * std::sqrt(usualArea(centre, -radius));
        std::erase_if(lamps, [&](Vec3 lamp) { return length(lamp - centre) > reach; });
        return lamps;
    }

    /// Halves a part of a triangle across its longest edge until it is small enough for one point.
    void divide(uint32_t triangle, std::array<Vec2, 3> corners, float area, const std::vector<Vec3>& lamps) {
        std::array<Vec3, 3> at;
        for (size_t i = 0; i < 3; ++i) at[i] = positionAt(scene_, {surface_, triangle, corners[i]});
        const std::array edges{length(at[1] - at[0]), length(at[2] - at[1]), length(at[0] - at[2])};
        const auto longest = std::ranges::max_element(edges);
        const Vec3 centre = (at[0] + at[1] + at[2]) / 3;
        const std::vector<Vec3> near = lampsNear(lamps, centre, *longest);
        const float usual = usualArea(centre, *longest);
        float wanted = usual;
        for (const Vec3 lamp : near) {
            const float besideLamp = square(length(lamp - centre) / kSidesToLamp);
            wanted = std::min(wanted, std::max(besideLamp, kSmallestShare * usual));
        }
        if (area <= wanted) {
            place(triangle, corners, area, wanted);
            return;
        }
        std::rotate(corners.begin(), corners.begin() + (longest - edges.begin()), corners.end());
        const Vec2 middle = (corners[0] + corners[1]) * 0.5f;
        divide(triangle, {corners[0], middle, corners[2]}, area / 2, near);
        divide(triangle, {middle, corners[1], corners[2]}, area / 2, near);
    }

    /// Small triangles take turns, each getting a point as often as its area deserves.
    void place(uint32_t triangle, const std::array<Vec2, 3>& corners, float area, float wanted) {
        const float standsFor = std::max(area, wanted / 2);
        owed_ += area / standsFor;
        if (owed_ < 1) return;
        owed_ -= 1;
        const Vec2 inside = uniformBarycentrics(random_.uniform2()) * (1 - kMargin) + Vec2{kMargin, kMargin} / 3;
        points_.push_back({{surface_, triangle, interpolate(corners[0], corners[1], corners[2], inside)}, standsFor});
    }

    const Scene& scene_;
    uint32_t surface_;
    const CellSizes& sizes_;
    Random random_;
    float owed_ = random_.uniform();
    std::vector<ScatteredPoint> points_;
};

}  // namespace

std::vector<ScatteredPoint> scatterPoints(const Scene& scene, const CellSizes& sizes) {
    std::vector<std::vector<ScatteredPoint>> bySurface(scene.surfaces.size());
    parallelFor(bySurface.size(), [&](size_t surface) {
        if (!scene.takesPart(scene.surfaces[surface]) || !scene.surfaces[surface].role.blocks) return;
        bySurface[surface] = Scatterer(scene, uint32_t(surface), sizes).run();
    });
    return joined(std::move(bySurface));
}

}  // namespace bake
