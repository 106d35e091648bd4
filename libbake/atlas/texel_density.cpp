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
        const double area = layout.uvs[index].empty() ? 0 : areaOf(surface);
        if (!(area > 0)) continue;
        all.push_back({layout.size * std::sqrt(flatArea(layout.uvs[index]) / area), area});
        if (isDetail(scene, surface)) detail.push_back(all.back());
    }
    return weightedMedian(std::move(detail.empty() ? all : detail)).value_or(0);
}

}  // namespace bake
