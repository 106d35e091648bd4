#include <malloc.h>

#include "bake/core/parallel.h"
#include "bake/lightmap/layer_finisher.h"
#include "bake/lightmap/lightmap.h"
#include "bake/lightmap/texel_accumulator.h"
#include "bake/pack/receivers.h"
#include "bake/probes/probe_grid.h"

namespace bake {
namespace {

/// An AtlasLayout has one page.
constexpr int kPage = 0;

/// Each layer in the works takes some tens of bytes for each of its texels, so large ones go a few at a time.
std::vector<std::vector<uint32_t>> layersInTurns(std::span<const TracedTile> tiles, size_t layers) {
    constexpr size_t kMostTilesAtOnce = (size_t{1} << 24) / kTileTexels;
    std::vector<size_t> sizes(layers);
    for (const TracedTile& tile : tiles) {
        for (const TracedLayer& traced : tile.layers) ++sizes[traced.layer];
    }
    std::vector<std::vector<uint32_t>> turns(1);
    size_t taken = 0;
    for (uint32_t layer = 0; layer < layers; ++layer) {
        if (taken > 0 && taken + sizes[layer] > kMostTilesAtOnce) {
            turns.emplace_back();
            taken = 0;
        }
        turns.back().push_back(layer);
        taken += sizes[layer];
    }
    return turns;
}

/// Sets the static light, and returns the dynamic layers.
std::vector<SparseLayer> finishLayers(const LightmapJob& job, const LayerFinisher& finisher,
                                      std::span<TracedTile> tiles, const Pages& total, const LayerSink& onLayer,
                                      Image& staticLight, Stage& stage) {
    const float keep = job.settings.keep;
    std::vector<SparseLayer> sparse(job.layers.names.size());
    for (const std::vector<uint32_t>& turn : layersInTurns(tiles, job.layers.count())) {
        parallelFor(turn.size(), [&](size_t index) {
            const uint32_t layer = turn[index];
            const Pages light = finisher.finish(tiles, layer, kLightmapChannels);
            if (layer == 0) {
                staticLight = light.picture(kPage);
                finisher.pad(staticLight, kPage);
            } else {
                if (onLayer) onLayer(layer - 1, light.picture(kPage));
                sparse[layer - 1] = keep > 0 ? trimToShare(light, kPage, keep) : trimUnseen(light, kPage, total);
            }
            stage.advance();
        });
        // The tiles' light was in small blocks, which the allocator would keep while the results grow beside them.
        malloc_trim(0);
    }
    return sparse;
}

/// Of the texels that had light, those that trimming has left with next to none when every light is on.
float blackenedShare(const Pages& total, const Image& allOn) {
    // Three stops down. The traced total has noise, but not that much.
    constexpr float kBlack = 1 / 8.0f;
    size_t lit = 0, blackened = 0;
    for (int y = 0; y < allOn.height; ++y) {
        for (int x = 0; x < allOn.width; ++x) {
            const float traced = total.at(total.grid().indexOf({x, y, kPage}), 0);
            lit += traced > 0 ? 1 : 0;
            blackened += luminance(allOn.at(x, y)) < kBlack * traced ? 1 : 0;
        }
    }
    return lit > 0 ? float(blackened) / float(lit) : 0;
}

void packLayers(const LightmapJob& job, std::span<const SparseLayer> layers, const Pages& total, Lightmaps& result,
                Journal& journal) {
    const Stage stage(journal, "pack receivers");
    for (size_t light = 0; light < layers.size(); ++light) {
        if (layers[light].texels.empty())
            journal.warn(concat("dynamic light '", job.layers.names[light], "' reaches no texel"));
    }
    PackedReceivers packed = packReceivers(result.staticLight, layers, job.layers.names);
    result.receivers = std::move(packed.receivers);
    result.overflow = overflowPicture(packed.lightCounts);
    if (job.settings.keep > 0 && !layers.empty()) result.blackenedShare = blackenedShare(total, packed.allOn);

    const std::vector<uint16_t>& counts = packed.lightCounts.pixels;
    const size_t slots = ReceiverRecord().rgbm.size();
    journal.count("dynamic_lights", double(layers.size()));
    journal.count("receivers", double(result.receivers.records.size()));
    journal.count("batches", double(result.receivers.batches.size()));
    journal.count("most_lights_on_a_texel", std::ranges::max(counts));
    journal.count("overflow_texels",
                  double(std::ranges::count_if(counts, [&](size_t count) { return count > slots; })));
}

void addProbes(const LightmapJob& job, std::vector<TracedProbe> probes, const Obstacles& obstacles, Lightmaps& result,
               Journal& journal) {
    const Stage stage(journal, "finish probes");
    journal.count("probes", double(probes.size()));
    journal.count("buried_probes", double(std::ranges::count_if(probes, &TracedProbe::buried)));
    const ProbeGrid placed = placeProbes(job.scene, job.layers, job.settings.probeSpacing);
    ProbeGrids grids =
        finishProbes(std::move(probes), placed, obstacles, Lights(obstacles, job.layers, job.environment));
    result.probes = std::move(grids.plain);
    result.keyedProbes = std::move(grids.keyed);
}

}  // namespace

Lightmaps finishLightmaps(const LightmapJob& job, TracedLight traced, const LayerSink& onLayer, Journal& journal) {
    const TileGrid grid{job.layout.size};
    Lightmaps result;
    std::optional<Obstacles> obstacles(std::in_place, job.scene);
    if (job.settings.probeSpacing > 0) addProbes(job, std::move(traced.probes), *obstacles, result, journal);

    std::optional<Stage> stage(std::in_place, journal, "denoise and stitch", job.layers.count());
    std::optional<LayerFinisher> finisher(std::in_place, grid, traced.tiles,
                                          findSeams(job.scene, job.layout, *obstacles), *obstacles,
                                          job.settings.denoise);
    // A large bake's memory peaks from here on, so each thing goes as soon as it has been used.
    obstacles.reset();
    const Pages total = job.layers.names.empty() ? Pages(grid, 1) : totalLuminance(grid, traced.tiles);
    const std::vector<SparseLayer> layers =
        finishLayers(job, *finisher, traced.tiles, total, onLayer, result.staticLight, *stage);
    finisher.reset();
    stage.reset();
    traced = {};

    packLayers(job, layers, total, result, journal);
    return result;
}

}  // namespace bake
