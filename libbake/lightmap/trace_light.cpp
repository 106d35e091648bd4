#include "bake/core/parallel.h"
#include "bake/lightmap/bounce_cache.h"
#include "bake/lightmap/lightmap.h"
#include "bake/lightmap/probes.h"

namespace bake {

TracedLight traceLight(const LightmapJob& job, Shard shard, Journal& journal) {
    const LightmapSettings& settings = job.settings;
    const ProbeGrid grid =
        settings.probeSpacing > 0 ? placeProbes(job.scene, job.layers, settings.probeSpacing) : ProbeGrid{};
    std::optional<Stage> stage(std::in_place, journal, "prepare");
    const Lighting lighting(job.scene, job.layers, job.environment);
    if (job.scene.lights.empty() && lighting.emitters.empty() && lighting.sky.black()) {
        journal.warn("nothing gives light, so the lightmap is black; add lights, emissive materials or --env");
    }
    std::optional<TexelSampler> sampler;
    std::optional<Surfels> surfels;
    parallelFor(2, [&](size_t task) {
        if (task == 0) sampler.emplace(job.scene, job.layout);
        if (task == 1 && settings.bounces != 0) surfels.emplace(lighting, job.layout, settings.cacheCells);
    });
    stage.reset();
    std::optional<LayerTable> bounced;
    std::optional<HotSpots> hotSpots;
    if (surfels) {
        journal.count("surfels", double(surfels->size()));
        bounced = solveBounces(lighting, *surfels, settings, journal);
        hotSpots.emplace(*surfels, *bounced, job.layers.count());
    }

    const Transport transport{lighting, surfels ? &*surfels : nullptr, bounced ? &*bounced : nullptr,
                              hotSpots && !hotSpots->empty() ? &*hotSpots : nullptr, settings};
    TracedLight traced{std::vector<TracedTile>(sampler->tileCount()), std::vector<TracedProbe>(grid.probeCount())};
    stage.emplace(journal, "trace texels", traced.tiles.size());
    parallelFor(traced.tiles.size(), [&](size_t tile) {
        if (shard.owns(tile)) traced.tiles[tile] = traceTile(transport, sampler->sample(tile), tile);
        stage->advance();
    });
    if (traced.probes.empty()) return traced;
    stage.emplace(journal, "trace probes", traced.probes.size());
    parallelFor(traced.probes.size(), [&](size_t probe) {
        if (shard.owns(probe)) traced.probes[probe] = traceProbe(transport, grid, probe);
        stage->advance();
    });
    return traced;
}

}  // namespace bake
