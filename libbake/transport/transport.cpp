#include "bake/transport/transport.h"

#include "bake/transport/solve_bounces.h"

namespace bake {

Transport::Transport(const Scene& scene, const LightLayers& layers, const Environment* environment,
                     std::span<const double> texels, const BounceSettings& settings, Journal& journal)
    : obstacles(scene), lights(obstacles, layers, environment) {
    if (settings.bounces == 0) return;
    {
        const Stage stage(journal, "place surfels");
        cache_.emplace(Surfels(obstacles, CellSizes(scene, texels, settings.mostCells), settings.byMaterial),
                       layers.count());
    }
    journal.count("surfels", double(cache_->surfels.size()));
    const Links links = traceSurfels(obstacles, lights, settings.rays, *cache_, journal);
    solveBounces(links, settings.bounces, *cache_, journal);
    cache_->hotSpots = HotSpots(cache_->surfels, cache_->light);
}

}  // namespace bake
