#include "bake/lightmap/tile_noise.h"

namespace bake {
namespace {

using Readings = std::vector<TexelAccumulator::Reading>;

/// A tile takes another round while the noise of its blocks, before filtering, is above this share of their light.
constexpr float kToleratedNoise = 0.2f;
/// The same for each layer alone. The worst of several is noisier than any one of them is on the whole.
constexpr float kToleratedNoiseAlone = 0.3f;

/// Noise is judged over runs of so many blocks, since one whose rays all missed a window shows none.
constexpr size_t kRun = 16;

/// The first texel of each block that is not buried. The noise of the others calls for no more rays.
std::vector<size_t> leadersInTheOpen(std::span<const TexelBlock> blocks, std::span<const TracedTexel> texels) {
    std::vector<size_t> leaders;
    for (const TexelBlock& block : blocks) {
        if (!texels[block.members[0]].isLikelyBuried()) leaders.push_back(block.members[0]);
    }
    return leaders;
}

/// Compares noise with light in each run. Where the light is dimmer than `usualLight`, its noise counts for less, by
/// the fourth root of that. Returns the sum over the blocks.
float summedRelativeNoise(const Readings& readings, float usualLight) {
    float relative = 0;
    for (size_t first = 0; first < readings.size(); first += kRun) {
        const std::span run = std::span(readings).subspan(first, std::min(kRun, readings.size() - first));
        float noise = 0;
        float light = 0;
        for (const TexelAccumulator::Reading& reading : run) {
            noise += std::abs(reading.error);
            light += reading.light;
        }
        if (!(light > 0)) continue;
        const auto count = float(run.size());
        const float dimness = std::max(count * usualLight / light, 1.0f);
        relative += count * noise / (light * std::sqrt(std::sqrt(dimness)));
    }
    return relative;
}

std::vector<float> meanErrorsOfRuns(const Readings& readings) {
    std::vector<float> errors;
    for (size_t first = 0; first < readings.size(); first += kRun) {
        // The last run reaches back, so that it is as long as the others.
        const size_t count = std::min(kRun, readings.size());
        const std::span run = std::span(readings).subspan(std::min(first, readings.size() - count), count);
        float sum = 0;
        for (const TexelAccumulator::Reading& reading : run) sum += std::abs(reading.error);
        errors.push_back(sum / float(count));
    }
    return errors;
}

/// Pairs of blocks that have texels side by side, with no wall between them. One of each has several texels.
std::vector<std::array<size_t, 2>> touchingBlocks(std::span<const TexelBlock> blocks,
                                                  std::span<const TracedTexel> texels) {
    std::array<size_t, kTileTexels> blockInCell{};
    for (size_t block = 0; block < blocks.size(); ++block) {
        for (const size_t texel : blocks[block].texels()) blockInCell[texels[texel].cell] = block;
    }
    std::vector<std::array<size_t, 2>> pairs;
    for (int axis = 0; axis < 2; ++axis) {
        for (size_t block = 0; block < blocks.size(); ++block) {
            for (const size_t texel : blocks[block].texels()) {
                if (!texels[texel].isOpenAlong(axis) || texels[texel].isLikelyBuried()) continue;
                const std::array pair{block, blockInCell[texels[texel].cell + (axis == 0 ? 1 : kTileSize)]};
                const bool isNew = pair[0] != pair[1] && (pairs.empty() || pairs.back() != pair);
                if (isNew && (blocks[pair[0]].count > 1 || blocks[pair[1]].count > 1)) pairs.push_back(pair);
            }
        }
    }
    return pairs;
}

}  // namespace

// The light is judged with every layer on, and with each one alone: in its own room a lamp gets about the rays that it
// would get with no sun beside it. Further off it gets fewer, or one lamp or another would call for rays everywhere.
//
// The whole tile stops at once, so a block's own luck has next to no say in when, and the bias of stopping is as small.
bool TileNoise::needsMoreRays(std::span<const TexelBlock> blocks) const {
    const std::vector<size_t> leaders = leadersInTheOpen(blocks, texels);
    const auto count = float(blocks.size());
    Readings allOn(leaders.size());
    Readings alone(leaders.size());
    for (const uint32_t layer : sums.layers()) {
        for (size_t i = 0; i < leaders.size(); ++i) {
            alone[i] = sums.read(layer, leaders[i]);
            allOn[i].light += alone[i].light;
            allOn[i].error += alone[i].error;
        }
        if (summedRelativeNoise(alone, transport.usualLight(layer)) > kToleratedNoiseAlone * leeway * count)
            return true;
    }
    return summedRelativeNoise(allOn, 0) > kToleratedNoise * leeway * count;
}

std::vector<bool> TileNoise::findEdges(std::span<const TexelBlock> blocks) const {
    // The filter turns lesser steps between blocks into the slope that they stand for.
    constexpr float kLeastStep = 0.1f;
    // In mean errors of one block. By chance, one pair in sixty differs by so much.
    constexpr float kBeyondNoise = 4.2f;
    // Where a layer has under this share of its usual light, a step is measured against that.
    constexpr float kDim = 0.1f;
    std::vector<bool> edges(blocks.size());
    const std::vector<std::array<size_t, 2>> pairs = touchingBlocks(blocks, texels);
    if (pairs.empty()) return edges;
    Readings readings(blocks.size());
    for (const uint32_t layer : sums.layers()) {
        for (size_t i = 0; i < blocks.size(); ++i) readings[i] = sums.read(layer, blocks[i].members[0]);
        const std::vector<float> errors = meanErrorsOfRuns(readings);
        const float leastLight = kDim * transport.usualLight(layer);
        for (const auto [one, other] : pairs) {
            const float light = std::max({readings[one].light, readings[other].light, leastLight});
            const float error = (errors[one / kRun] + errors[other / kRun]) / 2;
            const float step = std::abs(readings[one].gathered - readings[other].gathered);
            if (step <= std::max(kLeastStep * light, kBeyondNoise * error)) continue;
            edges[one] = true;
            edges[other] = true;
        }
    }
    return edges;
}

}  // namespace bake
