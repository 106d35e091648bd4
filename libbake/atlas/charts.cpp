#include "bake/atlas/charts.h"

#include <map>

#include "bake/atlas/unwrap.h"
#include "bake/core/parallel.h"
#include "bake/format/error.h"
#include "bake/scene/surface_point.h"

namespace bake {
namespace {

constexpr float kLeastScale = 1e-4f, kMostScale = 1e4f;

float scaleOf(const Scene& scene, const Surface& surface) {
    return std::clamp(scene.marksOf(surface).lightmapScale, kLeastScale, kMostScale);
}

double scaledAreaOf(const Scene& scene, const Surface& surface) {
    double area = 0;
    for (uint32_t triangle = 0; triangle < surface.triangles.size(); ++triangle)
        area += square(surface.role.texelShareOf(triangle)) * length(areaNormal(surface, triangle)) / 2;
    return area * square(scaleOf(scene, surface));
}

/// For a surface that needs no light: its largest triangle, on the least room. The others collapse to a point of that.
std::vector<Chart> tokenChartOf(const Surface& surface, float side) {
    uint32_t largest = 0;
    for (uint32_t triangle = 0; triangle < surface.triangles.size(); ++triangle) {
        if (length(areaNormal(surface, triangle)) > length(areaNormal(surface, largest))) largest = triangle;
    }
    if (surface.triangles.empty() || areaNormal(surface, largest) == Vec3{}) return {};
    const float leg = kLeastScale * side;
    return {{0, {largest}, {{0, 0}, {leg, 0}, {0, leg}}}};
}

/// Triangles of each need are laid flat apart from the others.
std::vector<Chart> unwrapByNeed(const Surface& surface, const UnwrapSettings& settings) {
    if (surface.role.needs.empty()) return unwrap(surface, settings);
    std::map<float, std::vector<uint32_t>, std::greater<>> byNeed;
    for (uint32_t triangle = 0; triangle < surface.triangles.size(); ++triangle)
        byNeed[surface.role.needs[triangle]].push_back(triangle);
    std::vector<Chart> charts;
    Surface part{.positions = surface.positions, .normals = surface.normals};
    for (const auto& [need, triangles] : byNeed) {
        part.triangles.clear();
        for (const uint32_t triangle : triangles) part.triangles.push_back(surface.triangles[triangle]);
        for (Chart& chart : unwrap(part, {settings.scale * need, settings.texelsPerMetre, settings.longestSide})) {
            for (uint32_t& triangle : chart.triangles) triangle = triangles[triangle];
            charts.push_back(std::move(chart));
        }
    }
    return charts;
}

/// An island is not cut, so it gets the most that any of its triangles needs.
std::vector<Chart> islandsByNeed(const Surface& surface, std::span<const Vec2> uvs, float scale) {
    std::vector<Chart> islands = islandsOf(surface, uvs, scale);
    for (Chart& island : islands) {
        float most = 0;
        for (const uint32_t triangle : island.triangles) most = std::max(most, surface.role.texelShareOf(triangle));
        for (Vec2& corner : island.corners) corner = corner * most;
    }
    return islands;
}

}  // namespace

std::vector<Chart> chartsOf(const Scene& scene, const CornerUvs& reusable, const LayoutSettings& settings) {
    double area = 0;
    for (const Surface& surface : scene.surfaces) area += scene.isBaked(surface) ? scaledAreaOf(scene, surface) : 0;
    const auto side = float(std::sqrt(area));
    const float density = settings.texelsPerMetre > 0 ? settings.texelsPerMetre : float(settings.size) / side;
    std::vector<std::vector<Chart>> bySurface(scene.surfaces.size());
    parallelFor(bySurface.size(), [&](size_t index) {
        const Surface& surface = scene.surfaces[index];
        if (!scene.isBaked(surface)) return;
        const float scale = scaleOf(scene, surface);
        // The islands of scenery are too large to follow its need.
        const bool reuses = !reusable[index].empty() && !surface.role.vast;
        if (surface.role.texelShare == 0) {
            bySurface[index] = tokenChartOf(surface, side);
        } else if (reuses) {
            bySurface[index] = islandsByNeed(surface, reusable[index], scale);
        } else {
            bySurface[index] = unwrapByNeed(surface, {scale, density, 1.05f * side});
        }
        for (Chart& chart : bySurface[index]) chart.surface = uint32_t(index);
    });
    std::vector<Chart> charts = joined(std::move(bySurface));
    if (charts.empty()) throw Error("has no triangles to bake; export the scene with its meshes");
    return charts;
}

}  // namespace bake
