#include "bake/live/sketch.h"

#include "bake/atlas/chart.h"
#include "bake/core/parallel.h"
#include "bake/lightmap/texel_accumulator.h"
#include "bake/lightmap/trace_tile.h"

namespace bake {
namespace {

/// In texels. It is past the diagonal of a block of sketch_sites.cpp, so each texel is within reach of a site.
constexpr int kReach = 8;
constexpr int kRaysForSite = 32;
constexpr int kBounceRays = 24;
constexpr size_t kBounceCells = 2000;
/// The darkness of a buried site must not spread, but it still fills the texels that no other site reaches.
constexpr float kWeightOfBuried = 1e-4f;

struct SketchedTile {
    std::vector<TracedTexel> sites;
    std::vector<uint32_t> layers;
    std::vector<std::vector<float>> light;  ///< For each of `layers`: the channels of each site in turn.
};

std::vector<float> lightAtSites(const TracedLayer& traced, std::span<const TracedTexel> sites) {
    const size_t channels = traced.channels();
    std::vector<float> light(sites.size() * channels);
    for (size_t channel = 0; channel < channels; ++channel) {
        std::array<float, kTileTexels> plane{};
        traced.planes.addTo(traced.exactPlane(channel), 1, plane);
        traced.planes.addTo(traced.noisyPlane(channel), 1, plane);
        for (size_t site = 0; site < sites.size(); ++site) light[site * channels + channel] = plane[sites[site].cell];
    }
    return light;
}

SketchedTile sketchTile(const Transport& transport, const TileSites& chosen, const LightmapSettings& settings,
                        size_t index, const std::vector<bool>& wanted) {
    uint64_t rays = 0;
    TracedTile traced = traceTile(transport, chosen.sites, settings, index, rays);
    SketchedTile tile;
    tile.sites = std::move(traced.texels);
    for (const TracedLayer& layer : traced.layers) {
        if (!wanted[layer.layer]) continue;
        tile.layers.push_back(layer.layer);
        tile.light.push_back(lightAtSites(layer, tile.sites));
    }
    return tile;
}

struct Share {
    size_t cell = 0;
    float weight = 0;
};

/// The cells of its own chart that a site reaches in a tile. (x, y) is the site, from the corner of that tile.
void findShares(const TileSites& tile, const TracedTexel& site, int x, int y, std::vector<Share>& shares) {
    const float trust = site.isLikelyBuried() ? kWeightOfBuried : 1;
    shares.clear();
    for (int row = std::max(y - kReach + 1, 0); row < std::min(y + kReach, kTileSize); ++row) {
        for (int column = std::max(x - kReach + 1, 0); column < std::min(x + kReach, kTileSize); ++column) {
            const size_t cell = size_t(row) * kTileSize + size_t(column);
            const float nearness = 1 - float(square(column - x) + square(row - y)) / float(kReach * kReach);
            if (nearness > 0 && tile.charts[cell] == site.chart)
                shares.push_back({cell, trust * nearness * nearness * nearness});
        }
    }
}

/// A texel is the sum of w(d) L over the sites of its chart, divided by the sum of w(d), with w = (1 - d^2 / r^2)^3.
void spreadOver(size_t index, const TileSites& own, std::span<const SketchedTile> tiles, std::vector<Pages>& layers) {
    if (own.sites.empty()) return;
    std::array<float, kTileTexels> weights{};
    std::vector<Share> shares;
    const auto addSitesOf = [&](const SketchedTile& from, int left, int top) {
        for (size_t site = 0; site < from.sites.size(); ++site) {
            const TracedTexel& texel = from.sites[site];
            findShares(own, texel, left + texel.cell % kTileSize, top + texel.cell / kTileSize, shares);
            if (shares.empty()) continue;
            for (const Share& share : shares) weights[share.cell] += share.weight;
            for (size_t slot = 0; slot < from.layers.size(); ++slot) {
                Pages& layer = layers[from.layers[slot]];
                for (size_t channel = 0; channel < layer.channels(); ++channel) {
                    const float value = from.light[slot][site * layer.channels() + channel];
                    const Plane plane = layer.plane(index, channel);
                    for (const Share& share : shares) plane[share.cell] += share.weight * value;
                }
            }
        }
    };
    for (int down = -1; down <= 1; ++down) {
        for (int right = -1; right <= 1; ++right) {
            const size_t beside = layers[0].grid().tileBeside(index, right, down);
            if (beside != kNoTile) addSitesOf(tiles[beside], right * kTileSize, down * kTileSize);
        }
    }
    for (float& weight : weights) weight = weight > 0 ? 1 / weight : 0;
    for (Pages& layer : layers) {
        for (size_t channel = 0; layer.holds(index) && channel < layer.channels(); ++channel) {
            const Plane plane = layer.plane(index, channel);
            for (size_t cell = 0; cell < kTileTexels; ++cell) plane[cell] *= weights[cell];
        }
    }
}

std::vector<double> texelsOnSurfaces(const AtlasLayout& layout) {
    std::vector<double> texels;
    texels.reserve(layout.uvs.size());
    for (const std::vector<Vec2>& corners : layout.uvs) texels.push_back(flatArea(corners) * layout.size * layout.size);
    return texels;
}

}  // namespace

std::vector<Pages> sketchLayers(const LightmapJob& job, std::span<const TileSites> sites,
                                const std::vector<bool>& wanted) {
    LightmapSettings settings = job.settings;
    settings.samples = kRaysForSite;
    settings.mostRounds = 1;
    Journal unread;
    const Transport transport(job.scene, job.layers, job.environment, texelsOnSurfaces(job.layout),
                              {settings.bounces, kBounceRays, kBounceCells, settings.materialBounces}, unread);
    std::vector<SketchedTile> tiles(sites.size());
    parallelFor(tiles.size(),
                [&](size_t tile) { tiles[tile] = sketchTile(transport, sites[tile], settings, tile, wanted); });

    std::vector<Pages> layers(job.layers.count(), Pages(job.layout.grid(), channelsOf(settings)));
    layers.resize(layers.size() + kMaskChannels, Pages(job.layout.grid(), kColorChannels));
    parallelFor(tiles.size(), [&](size_t tile) { spreadOver(tile, sites[tile], tiles, layers); });
    return layers;
}

}  // namespace bake
