#include <malloc.h>

#include "bake/core/parallel.h"
#include "bake/lightmap/layer_finisher.h"
#include "bake/lightmap/lightmap.h"
#include "bake/lightmap/padding.h"
#include "bake/lightmap/texel_accumulator.h"
#include "bake/pack/receivers.h"
#include "bake/probes/probe_grid.h"

namespace bake {
namespace {

/// Each layer in the works takes some tens of bytes for each of its texels, so large ones go a few at a time.
std::vector<std::vector<uint32_t>> layersInTurns(std::span<const TracedTile> tiles, size_t layers) {
    constexpr size_t kMostTilesAtOnce = (size_t{1} << 24) / kTileTexels;
    std::vector<size_t> sizes(layers + kMaskChannels);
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

Image pagesOneBelowAnother(const Pages& light) {
    const TileGrid& grid = light.grid();
    Image picture(grid.size, grid.size * grid.pages);
    for (int page = 0; page < grid.pages; ++page) {
        light.forEachColor(page, [&](TexelIndex, TexelPlace place, Vec3 color) {
            picture.at(place.x, page * grid.size + place.y) = color;
        });
    }
    return picture;
}

/// What the layers give one page.
struct PageLayers {
    Image staticLight;
    std::vector<SparseLayer> dynamic;
    Texture staticDirections;
};

void addToPage(const LightmapJob& job, const LayerFinisher& finisher, uint32_t layer, const Pages& light,
               const Pages& total, int page, PageLayers& result) {
    const TileGrid& grid = light.grid();
    if (layer == 0) {
        result.staticLight = light.picture(page);
        if (job.layout.padding == 0) finisher.pad(result.staticLight, page);
        if (job.settings.directional)
            result.staticDirections =
                textureOfPage(grid, page, [&](TexelIndex texel) { return directionAt(light, texel); });
        return;
    }
    SparseLayer& sparse = result.dynamic[layer - 1];
    sparse = job.settings.keep > 0 ? trimToShare(light, page, job.settings.keep) : trimUnseen(light, page, total);
    if (!job.settings.directional) return;
    sparse.forEach([&](uint32_t texel, Rgba8) {
        const TexelPlace place{int(texel) % grid.size, int(texel) / grid.size, page};
        sparse.directions.push_back(directionAt(light, grid.indexOf(place)));
    });
}

std::vector<Texture> finishShadowmasks(const LightmapJob& job, const LayerFinisher& finisher, const Padding& padding,
                                       std::span<TracedTile> tiles) {
    if (job.layers.mixed.empty()) return {};
    std::vector<Pages> channels(kMaskChannels, Pages(job.layout.grid(), kColorChannels));
    parallelFor(kMaskChannels, [&](size_t channel) {
        channels[channel] = finisher.finish(tiles, uint32_t(job.layers.count() + channel), kColorChannels);
        padding.fill(channels[channel]);
    });
    const auto maskAt = [&](TexelIndex texel) {
        Rgba8 mask;
        for (size_t i = 0; i < mask.size(); ++i) mask[i] = encodeUnorm8(luminance(channels[i].colorAt(texel)));
        return mask;
    };
    std::vector<Texture> masks;
    masks.reserve(size_t(job.layout.pageCount));
    for (int page = 0; page < job.layout.pageCount; ++page)
        masks.push_back(textureOfPage(job.layout.grid(), page, maskAt));
    return masks;
}

std::vector<PageLayers> finishLayers(const LightmapJob& job, const LayerFinisher& finisher, const Padding& padding,
                                     std::span<TracedTile> tiles, const Pages& total, const LayerSink& onLayer,
                                     Stage& stage) {
    std::vector<PageLayers> pages(size_t(job.layout.pageCount),
                                  {{}, std::vector<SparseLayer>(job.layers.names.size())});
    for (const std::vector<uint32_t>& turn : layersInTurns(tiles, job.layers.count())) {
        parallelFor(turn.size(), [&](size_t index) {
            const uint32_t layer = turn[index];
            Pages light = finisher.finish(tiles, layer, channelsOf(job.settings));
            padding.fill(light);
            if (layer > 0 && onLayer) onLayer(layer - 1, pagesOneBelowAnother(light));
            for (int page = 0; page < job.layout.pageCount; ++page)
                addToPage(job, finisher, layer, light, total, page, pages[size_t(page)]);
            stage.advance();
        });
        // The tiles' light was in small blocks, which the allocator would keep while the results grow beside them.
        malloc_trim(0);
    }
    return pages;
}

/// Counts over all pages.
struct Tally {
    size_t receivers = 0, batches = 0;
    size_t mostLights = 0, overflowing = 0;
    size_t lit = 0;
    size_t blackened = 0;  ///< Lit texels that trimming has left with next to nothing when every light is on.

    void addReceivers(const PackedReceivers& packed) {
        const size_t slots = ReceiverRecord().rgbm.size();
        receivers += packed.receivers.records.size();
        batches += packed.receivers.batches.size();
        for (const size_t lights : packed.lightCounts.pixels) {
            mostLights = std::max(mostLights, lights);
            overflowing += lights > slots ? 1 : 0;
        }
    }

    void addBlackened(const Pages& total, int page, const Image& allOn) {
        // Three stops down. The traced total has noise, but not that much.
        constexpr float kBlack = 1 / 8.0f;
        for (int y = 0; y < allOn.height; ++y) {
            for (int x = 0; x < allOn.width; ++x) {
                const float traced = total.at(total.grid().indexOf({x, y, page}), 0);
                lit += traced > 0 ? 1 : 0;
                blackened += luminance(allOn.at(x, y)) < kBlack * traced ? 1 : 0;
            }
        }
    }
};

void packLayers(const LightmapJob& job, std::vector<PageLayers> pages, const Pages& total, Lightmaps& result,
                Journal& journal) {
    const Stage stage(journal, "pack receivers");
    const std::vector<std::string>& names = job.layers.names;
    for (size_t light = 0; light < names.size(); ++light) {
        if (std::ranges::all_of(pages, [&](const PageLayers& page) { return page.dynamic[light].empty(); }))
            journal.warn(concat("dynamic light '", names[light], "' reaches no texel"));
    }
    Tally tally;
    for (int page = 0; page < job.layout.pageCount; ++page) {
        PageLayers layers = std::move(pages[size_t(page)]);
        PackedReceivers packed = packReceivers(layers.staticLight, std::move(layers.dynamic), names);
        tally.addReceivers(packed);
        if (job.settings.keep > 0 && !names.empty()) tally.addBlackened(total, page, packed.allOn);
        if (job.settings.directional)
            result.directions.push_back({std::move(layers.staticDirections), std::move(packed.directions)});
        FinishedPage finished{std::move(layers.staticLight), std::move(packed.receivers),
                              overflowPicture(packed.lightCounts)};
        if (page == 0) {
            result.staticLight = std::move(finished.staticLight);
            result.receivers = std::move(finished.receivers);
            result.overflow = std::move(finished.overflow);
        } else {
            result.furtherPages.push_back(std::move(finished));
        }
    }
    if (tally.lit > 0) result.blackenedShare = float(tally.blackened) / float(tally.lit);

    journal.count("dynamic_lights", double(names.size()));
    journal.count("receivers", double(tally.receivers));
    journal.count("batches", double(tally.batches));
    journal.count("most_lights_on_a_texel", double(tally.mostLights));
    journal.count("overflow_texels", double(tally.overflowing));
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
    const TileGrid grid = job.layout.grid();
    Lightmaps result;
    result.sharedMeshes = !job.layout.sharedMeshes.empty();
    result.padding = job.layout.padding;
    std::optional<Obstacles> obstacles(std::in_place, job.scene);
    if (job.settings.probeSpacing > 0) addProbes(job, std::move(traced.probes), *obstacles, result, journal);

    std::optional<Stage> stage(std::in_place, journal, "denoise and stitch", job.layers.count());
    std::optional<LayerFinisher> finisher(std::in_place, grid, traced.tiles,
                                          findSeams(job.scene, job.layout, *obstacles), *obstacles, job.settings);
    // A large bake's memory peaks from here on, so each thing goes as soon as it has been used.
    obstacles.reset();
    const Padding padding(grid, traced.tiles, job.layout.padding);
    for (TracedTile& tile : traced.tiles) tile.texels = std::vector<TracedTexel>();
    malloc_trim(0);
    Pages total = job.layers.names.empty() ? Pages(grid, 1) : totalLuminance(grid, traced.tiles, job.layers.count());
    padding.fill(total);
    std::vector<PageLayers> pages = finishLayers(job, *finisher, padding, traced.tiles, total, onLayer, *stage);
    result.shadowmasks = finishShadowmasks(job, *finisher, padding, traced.tiles);
    finisher.reset();
    stage.reset();
    traced = {};

    packLayers(job, std::move(pages), total, result, journal);
    return result;
}

}  // namespace bake
