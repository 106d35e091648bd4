#include "bake/atlas/texel_density.h"

#include "bake/atlas/chart.h"
#include "bake/atlas/weighted_median.h"
#include "bake/scene/surface_point.h"

namespace bake {
namespace {

bool isDetail(const Scene& scene, const Surface& surface) { return scene.marksOf(surface).lightmapScale >= 1; }

}  // namespace

double medianTexelsPerMetre(const Scene& scene, const AtlasLayout& layout) {
    std::vector<Weighted> all;
    std::vector<Weighted> detail;
    for (size_t index = 0; index < layout.uvs.size(); ++index) {
        const Surface& surface = scene.surfaces[index];
        for (uint32_t triangle = 0; triangle < layout.uvs[index].size() / 3; ++triangle) {
            const double area = length(areaNormal(surface, triangle)) / 2;
            const double flat = std::abs(signedArea(triangleAt(layout.uvs[index], triangle)));
            if (!(area > 0 && flat > 0)) continue;
            all.push_back({layout.size * std::sqrt(flat / area), area});
            if (isDetail(scene, surface) && surface.role.texelShareOf(triangle) >= 1) detail.push_back(all.back());
        }
    }
    return weightedMedian(std::move(detail.empty() ? all : detail)).value_or(0);
}

}  // namespace bake
