#include "bake/lightmap/scatter.h"

#include "bake/atlas/chart.h"
#include "bake/core/parallel.h"

namespace bake {
namespace {

constexpr double kTexelsInCell = 16, kLeastCells = 6000, kPointsInCell = 7;

class Scatterer {
public:
    Scatterer(const Scene& scene, uint32_t surface, float density)
        : scene_(scene), surface_(surface), usual_(float(1 / (kPointsInCell * square(density)))), random_(surface) {}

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
    static constexpr float kSidesToLamp = 4;

    std::vector<Vec3> lampsNear(std::vector<Vec3> lamps, Vec3 centre, float radius) const {
        std::erase_if(lamps,
                      [&](Vec3 lamp) { return length(lamp - centre) > radius + kSidesToLamp * std::sqrt(usual_); });
        return lamps;
    }

    /// Halves a part of a triangle across its longest edge until it is small enough for one point.
    void divide(uint32_t triangle, std::array<Vec2, 3> corners, float area, const std::vector<Vec3>& lamps) {
        std::array<Vec3, 3> at;
        for (size_t i = 0; i < 3; ++i) at[i] = positionAt(scene_, {surface_, triangle, corners[i]});
        const std::array edges{length(at[1] - at[0]), length(at[2] - at[1]), length(at[0] - at[2])};
        const auto longest = size_t(std::ranges::max_element(edges) - edges.begin());
        const Vec3 centre = (at[0] + at[1] + at[2]) / 3;
        const std::vector<Vec3> near = lampsNear(lamps, centre, edges[longest]);
        float wanted = usual_;
        for (const Vec3 lamp : near)
            wanted = std::min(wanted, std::max(square(length(lamp - centre) / kSidesToLamp), usual_ / 4096));
        if (area > wanted) {
            std::rotate(corners.begin(), corners.begin() + ptrdiff_t(longest), corners.end());
            const Vec2 middle = (corners[0] + corners[1]) * 0.5f;
            divide(triangle, {corners[0], middle, corners[2]}, area / 2, near);
            return divide(triangle, {middle, corners[1], corners[2]}, area / 2, near);
        }
        // Small triangles take turns, each getting a point as often as its area deserves.
        const float stands = std::max(area, wanted / 2);
        if ((owed_ += area / stands) < 1) return;
        owed_ -= 1;
        const Vec2 inside = uniformBarycentrics(random_.uniform2()) * 0.9f + Vec2{0.1f / 3, 0.1f / 3};
        points_.push_back({{surface_, triangle, interpolate(corners[0], corners[1], corners[2], inside)}, stands});
    }

    const Scene& scene_;
    uint32_t surface_;
    float usual_;
    Random random_;
    float owed_ = random_.uniform();
    std::vector<ScatteredPoint> points_;
};

}  // namespace

std::vector<float> cellDensities(const Scene& scene, const AtlasLayout& layout, size_t mostCells) {
    std::vector<double> areas, texels;
    double litArea = 0, litTexels = 0, otherArea = 0;
    for (size_t i = 0; i < scene.surfaces.size(); ++i) {
        areas.push_back(scene.marksOf(scene.surfaces[i]).ignored ? 0 : areaOf(scene.surfaces[i]));
        texels.push_back(flatArea(layout.uvs[i]) * layout.size * layout.size);
        (texels[i] > 0 ? litArea : otherArea) += areas[i], litTexels += texels[i];
    }
    const double cells =
        std::clamp(litTexels / kTexelsInCell, std::min<double>(kLeastCells, double(mostCells)), double(mostCells));
    const double usual = cells / (litArea > 0 ? litArea : otherArea);
    std::vector<float> densities;
    for (size_t i = 0; i < areas.size(); ++i) {
        // Surfaces with no texels share as many cells again, however large they are.
        const double own =
            texels[i] > 0 ? texels[i] / litTexels * cells / areas[i] : std::min(usual, cells / otherArea);
        const double halvings = areas[i] > 0 ? std::round(std::log2(own / usual) / 2) : 0;
        densities.push_back(float(std::sqrt(usual) * std::exp2(std::min(halvings, 8.0))));
    }
    return densities;
}

std::vector<ScatteredPoint> scatterPoints(const Scene& scene, const std::vector<float>& densities) {
    std::vector<std::vector<ScatteredPoint>> bySurface(scene.surfaces.size());
    parallelFor(bySurface.size(), [&](size_t surface) {
        if (!scene.marksOf(scene.surfaces[surface]).ignored)
            bySurface[surface] = Scatterer(scene, uint32_t(surface), densities[surface]).run();
    });
    return joined(std::move(bySurface));
}

}  // namespace bake
