#include <numeric>

#include "bake/atlas/chart.h"
#include "bake/core/parallel.h"
#include "bake/lightmap/lightmap.h"
#include "bake/lightmap/memory_need.h"
#include "bake/lightmap/trace_tile.h"
#include "bake/probes/probe_grid.h"
#include "bake/probes/trace_probe.h"

namespace bake {
namespace {

std::vector<double> texelsOnSurfaces(const AtlasLayout& layout) {
    std::vector<double> texels;
    texels.reserve(layout.uvs.size());
    for (const std::vector<Vec2>& corners : layout.uvs) texels.push_back(flatArea(corners) * layout.size * layout.size);
    return texels;
}

/// A few of them, spread over the atlas, go first, and show how much memory all will take.
std::vector<TracedTile> traceTiles(const Transport& transport, const TexelSampler& sampler, const LightmapJob& job,
                                   Shard shard, Journal& journal) {
    constexpr size_t kFirstTiles = 64;
    std::vector<TracedTile> tiles(sampler.tileCount());
    std::vector<uint64_t> rays(tiles.size());
    std::vector<size_t> first;
    std::vector<size_t> rest;
    // By a hash of its own, since a shard's goes by mixBits(tile).
    const auto goesFirst = [&](size_t tile) { return mixBits(~tile) % tiles.size() < kFirstTiles * shard.count; };
    for (size_t tile = 0; tile < tiles.size(); ++tile) {
        if (shard.owns(tile)) (goesFirst(tile) ? first : rest).push_back(tile);
    }
    Stage stage(journal, "trace texels", first.size() + rest.size());
    const auto trace = [&](std::span<const size_t> list) {
        parallelFor(list.size(), [&](size_t index) {
            const size_t tile = list[index];
            tiles[tile] = traceTile(transport, sampler.sample(tile), job.settings, tile, rays[tile]);
            stage.advance();
        });
    };
    trace(first);
    double meanBytes = 0;
    for (const size_t tile : first) meanBytes += peakBytesOf(tiles[tile], job.settings, shard) / double(first.size());
    requireMemoryFor(job, meanBytes * double(rest.size()));
    trace(rest);
    journal.count("gather_rays", std::accumulate(rays.begin(), rays.end(), 0.0));
    return tiles;
}

std::vector<TracedProbe> traceProbes(const Transport& transport, const ProbeGrid& grid, int samples, Shard shard,
                                     Journal& journal) {
    std::vector<TracedProbe> probes(grid.probeCount());
    if (probes.empty()) return probes;
    Stage stage(journal, "trace probes", probes.size());
    parallelFor(probes.size(), [&](size_t probe) {
        if (shard.owns(probe)) probes[probe] = traceProbe(transport, grid, probe, samples);
        stage.advance();
    });
    return probes;
}

}  // namespace

TracedLight traceLight(const LightmapJob& job, Shard shard, Journal& journal) {
    const LightmapSettings& settings = job.settings;
    const ProbeGrid grid =
        settings.probeSpacing > 0 ? placeProbes(job.scene, job.layers, settings.probeSpacing) : ProbeGrid{};
    // Each has a part that runs on one thread, which the other fills.
    std::optional<TexelSampler> sampler;
    std::optional<Transport> transport;
    parallelFor(2, [&](size_t task) {
        if (task == 0) {
            const BounceSettings bounces{settings.bounces, settings.cacheRays, settings.cacheCells,
                                         settings.materialBounces};
            transport.emplace(job.scene, job.layers, job.environment, texelsOnSurfaces(job.layout), bounces, journal);
        } else {
            sampler.emplace(job.scene, job.layout);
        }
    });
    if (transport->lights.power() == 0)
        journal.warn("nothing gives light, so the lightmap is black; add lights, emissive materials or an environment");
    return {traceTiles(*transport, *sampler, job, shard, journal),
            traceProbes(*transport, grid, settings.samples, shard, journal)};
}

}  // namespace bake
