#include "bake/lightmap/tile_gather.h"

#include "bake/format/pixel.h"
#include "bake/lightmap/tile_noise.h"

namespace bake {
namespace {

/// With this share of back faces, in 255ths, a texel is surely buried, and takes no more rays when its tile does.
constexpr uint8_t kSurelyBuried = 240;

/// The place of a texel along a Hilbert curve through the atlas.
uint32_t hilbertIndex(uint32_t x, uint32_t y) {
    constexpr uint32_t kHighestBit = 1 << 14;  // of any coordinate
    uint32_t index = 0;
    for (uint32_t bit = kHighestBit; bit > 0; bit /= 2) {
        const bool right = (x & bit) != 0;
        const bool low = (y & bit) != 0;
        const uint32_t quarter = right ? (low ? 2 : 3) : (low ? 1 : 0);
        index = 4 * index + quarter;
        if (low) continue;
        if (right) {
            x = ~x;
            y = ~y;
        }
        std::swap(x, y);
    }
    return index;
}

/// The R2 sequence along the curve: neighbouring texels turn their lattices so as to fill each other's gaps, and their
/// errors cancel in the filter. Straight rows would beat with the lattice, and draw ripples. Rounds step on by the
/// golden ratio and the root of two.
Vec2 shiftOf(uint32_t alongCurve, uint32_t round) {
    return {unitFloat(alongCurve * 0xc13fa9a9u + round * 0x9e3779b9u),
            unitFloat(alongCurve * 0x91e10da5u + round * 0x6a09e667u)};
}

class TileGatherer {
public:
    TileGatherer(std::span<const TexelPoints> given, uint32_t raysForBlock, Gatherer& gatherer, TilePatches& tile,
                 TexelAccumulator& sums)
        : raysForBlock_(raysForBlock), gatherer_(gatherer), tile_(tile), sums_(sums) {
        for (const TexelPoints& texel : given)
            alongCurve_.push_back(hilbertIndex(uint32_t(texel.x), uint32_t(texel.y)));
    }

    uint64_t rays() const { return rays_; }

    /// Orders the blocks chart by chart and along the curve, so that those which follow each other are near in space.
    void start(std::span<TexelBlock> blocks) {
        std::ranges::sort(blocks, {}, [&](const TexelBlock& block) {
            return std::pair(chartOf(block), alongCurve_[block.members[0]]);
        });
        for (const TexelBlock& block : blocks) sums_.shareRounds(block.texels());
    }

    void gatherRound(std::span<const TexelBlock> blocks, int round) {
        std::vector<const TexelBlock*> batch;
        for (const TexelBlock& block : blocks) {
            if (isBuried(block)) continue;
            const bool full = batch.size() * raysForBlock_ >= Gatherer::kRaysInBatch;
            if (!batch.empty() && (full || chartOf(block) != chartOf(*batch[0]))) {
                gatherBatch(batch, round);
                batch.clear();
            }
            batch.push_back(&block);
        }
        if (!batch.empty()) gatherBatch(batch, round);
    }

    /// A block for each texel of the chosen ones, whose shared light is set aside.
    std::vector<TexelBlock> split(std::span<const TexelBlock> blocks, const std::vector<bool>& chosen) {
        std::vector<TexelBlock> singles;
        for (size_t i = 0; i < blocks.size(); ++i) {
            if (!chosen[i] || blocks[i].count == 1 || isBuried(blocks[i])) continue;
            sums_.setAsideShared(blocks[i].texels());
            for (const uint8_t texel : blocks[i].texels())
                singles.push_back({{texel}, 1, {tile_.patches[texel].points, blocks[i].patch.surfel}});
        }
        return singles;
    }

private:
    uint32_t chartOf(const TexelBlock& block) const { return tile_.texels[block.members[0]].chart; }
    bool isBuried(const TexelBlock& block) const { return tile_.texels[block.members[0]].backShare >= kSurelyBuried; }

    void gatherBatch(std::span<const TexelBlock* const> batch, int round) {
        // The curve passes through the four texels of a square one after another.
        constexpr uint32_t kTexelsInSquare = 4;
        std::vector<GatherJob> jobs;
        jobs.reserve(batch.size());
        for (const TexelBlock* block : batch) {
            const size_t leader = block->members[0];
            const uint32_t place = block->count == 1 ? alongCurve_[leader] : alongCurve_[leader] / kTexelsInSquare;
            sums_.startRound(leader);
            jobs.push_back({block->patch, {raysForBlock_, shiftOf(place, uint32_t(round))}, leader});
        }
        gatherer_.gather(jobs, sums_);
        rays_ += jobs.size() * raysForBlock_;
        if (round > 0) return;
        for (size_t i = 0; i < batch.size(); ++i) {
            for (const size_t texel : batch[i]->texels())
                tile_.texels[texel].backShare = encodeUnorm8(jobs[i].backShare);
        }
    }

    uint32_t raysForBlock_;
    Gatherer& gatherer_;
    TilePatches& tile_;
    TexelAccumulator& sums_;
    std::vector<uint32_t> alongCurve_;  ///< For each texel.
    uint64_t rays_ = 0;
};

/// The wide filter averages four times the texels, but only where a chart has that many. On real levels, stopping at
/// twice the noise there leaves no more error than the usual filter does with all of its rays.
float leewayOf(const TilePatches& tile, const LightmapSettings& settings) {
    const auto inFirstChart = [&](const TracedTexel& texel) { return texel.chart == tile.texels[0].chart; };
    return settings.filtersWide() && std::ranges::all_of(tile.texels, inFirstChart) ? 2 : 1;
}

}  // namespace

uint64_t gatherTile(const Transport& transport, std::span<const TexelPoints> given, const LightmapSettings& settings,
                    Gatherer& gatherer, TilePatches& tile, TexelAccumulator& sums) {
    const auto raysForBlock = uint32_t(std::max(settings.samples + settings.samples % 2, 2));
    TileGatherer spender(given, raysForBlock, gatherer, tile, sums);
    const TileNoise noise{sums, transport, tile.texels, leewayOf(tile, settings)};
    spender.start(tile.blocks);
    spender.gatherRound(tile.blocks, 0);
    int rounds = 1;
    while (rounds < settings.mostRounds && noise.needsMoreRays(tile.blocks)) {
        spender.gatherRound(tile.blocks, rounds);
        ++rounds;
    }

    std::vector<TexelBlock> singles = spender.split(tile.blocks, noise.findEdges(tile.blocks));
    spender.start(singles);
    // Together, four texels then have twice the rays that their block had, or more.
    for (int round = 0; 2 * round < rounds; ++round) spender.gatherRound(singles, round);
    sums.divideShared();
    return spender.rays();
}

}  // namespace bake
