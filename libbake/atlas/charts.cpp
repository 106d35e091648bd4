#include "bake/atlas/charts.h"

#include "bake/atlas/unwrap.h"
#include "bake/core/parallel.h"
#include "bake/format/error.h"
#include "bake/scene/surface_point.h"

namespace bake {
namespace {

float scaleOf(const Scene& scene, const Surface& surface) {
    return std::clamp(scene.marksOf(surface).lightmapScale, 1e-4f, 1e4f);
}

}  // namespace

std::vector<Chart> chartsOf(const Scene& scene, const CornerUvs& reusable, const LayoutSettings& settings) {
    double area = 0;
    for (const Surface& surface : scene.surfaces)
        area += scene.isBaked(surface) ? areaOf(surface) * square(scaleOf(scene, surface)) : 0;
    const auto side = float(std::sqrt(area));
    const float density = settings.texelsPerMetre > 0 ? settings.texelsPerMetre : float(settings.size) / side;
    std::vector<std::vector<Chart>> bySurface(scene.surfaces.size());
    parallelFor(bySurface.size(), [&](size_t index) {
        const Surface& surface = scene.surfaces[index];
        if (!scene.isBaked(surface)) return;
        const float scale = scaleOf(scene, surface);
        bySurface[index] = reusable[index].empty() ? unwrap(surface, {scale, density, 1.05f * side})
                                                   : islandsOf(surface, reusable[index], scale);
        for (Chart& chart : bySurface[index]) chart.surface = uint32_t(index);
    });
    std::vector<Chart> charts = joined(std::move(bySurface));
    if (charts.empty()) throw Error("has no triangles to bake; export the scene with its meshes");
    return charts;
}

}  // namespace bake
