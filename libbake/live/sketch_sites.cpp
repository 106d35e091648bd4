#include "bake/live/sketch_sites.h"

#include <map>

#include "bake/core/parallel.h"

namespace bake {
namespace {

/// A tile is cut into this many blocks along each side. Each chart in a block has one texel traced: its site.
constexpr int kBlocksAcross = 3;

/// Of each chart's texels in each block, the one nearest to the block's middle. Only one of its points is kept.
std::vector<TexelPoints> sitesAmong(std::span<const TexelPoints> texels) {
    constexpr float kBlockSide = float(kTileSize) / kBlocksAcross;
    struct Candidate {
        float distance = INFINITY;
        size_t texel = 0;
    };
    std::map<std::pair<uint32_t, int>, Candidate> best;
    for (size_t index = 0; index < texels.size(); ++index) {
        const TexelPoints& texel = texels[index];
        const Vec2 inBlocks = Vec2{float(texel.x % kTileSize) + 0.5f, float(texel.y % kTileSize) + 0.5f} / kBlockSide;
        const float distance = length(Vec2{fraction(inBlocks.x) - 0.5f, fraction(inBlocks.y) - 0.5f});
        // A texel on the rim of its chart lies in a crease, and comes after any whole one.
        const float rank = distance + (texel.count < kMostTexelPoints ? 1.0f : 0.0f);
        Candidate& candidate = best[{texel.chart, int(inBlocks.y) * kBlocksAcross + int(inBlocks.x)}];
        if (rank < candidate.distance) candidate = {rank, index};
    }
    std::vector<TexelPoints> sites;
    for (const auto& entry : best) {
        sites.push_back(texels[entry.second.texel]);
        sites.back().count = 1;
    }
    return sites;
}

}  // namespace

std::vector<TileSites> chooseSites(const Scene& scene, const AtlasLayout& layout) {
    const TexelSampler sampler(scene, layout);
    std::vector<TileSites> tiles(sampler.tileCount());
    parallelFor(tiles.size(), [&](size_t index) {
        const std::vector<TexelPoints> texels = sampler.sample(index);
        if (texels.empty()) return;
        TileSites& tile = tiles[index];
        tile = {sitesAmong(texels), std::vector<uint32_t>(kTileTexels, kNoChart)};
        for (const TexelPoints& texel : texels)
            tile.charts[size_t(texel.y % kTileSize) * kTileSize + size_t(texel.x % kTileSize)] = texel.chart;
    });
    return tiles;
}

}  // namespace bake
