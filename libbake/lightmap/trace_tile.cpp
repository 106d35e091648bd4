#include "bake/lightmap/trace_tile.h"

#include <numeric>

#include "bake/core/brightness.h"
#include "bake/format/pixel.h"
#include "bake/light/mixed.h"
#include "bake/lightmap/texel_accumulator.h"
#include "bake/lightmap/texel_patch.h"

namespace bake {
namespace {

static_assert(PatchGrid::kSide == kTileSize && PatchGrid::kWholePoints == kMostTexelPoints);

/// A tile takes another round while its noise, before filtering, is above this share of its light.
constexpr float kToleratedNoise = 0.2f;
/// The same for each layer alone. The worst of several is noisier than any one of them is on the whole.
constexpr float kToleratedNoiseAlone = 0.3f;
/// With this share of back faces, in 255ths, a texel is likely buried, and its noise calls for no more rays.
constexpr uint8_t kLikelyBuried = 128;
/// With this share it surely is, and takes none when its tile does.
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

/// Groups of texels that are neighbours in space: each lies in one chart, on one stretch of the curve.
std::vector<std::vector<size_t>> batchesOf(std::span<const TracedTexel> texels, std::span<const uint32_t> alongCurve,
                                           uint32_t raysForTexel) {
    std::vector<size_t> order(texels.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {}, [&](size_t texel) { return std::pair(texels[texel].chart, alongCurve[texel]); });
    std::vector<std::vector<size_t>> batches;
    for (const size_t texel : order) {
        const bool joins = !batches.empty() && texels[batches.back()[0]].chart == texels[texel].chart &&
                           batches.back().size() * raysForTexel < Gatherer::kRaysInBatch;
        if (!joins) batches.emplace_back();
        batches.back().push_back(texel);
    }
    return batches;
}

/// Compares noise with light over runs of texels, since a texel whose rays all missed a window shows neither. Where
/// the light is dimmer than `usualLight`, its noise counts for less, by the fourth root of that.
template <class Read>
float relativeNoise(std::span<const TracedTexel> texels, float usualLight, const Read& read) {
    float relative = 0;
    for (size_t first = 0; first < texels.size(); first += kTileSize) {
        const size_t end = std::min(first + kTileSize, texels.size());
        float noise = 0, light = 0, count = 0;
        for (size_t i = first; i < end; ++i) {
            if (texels[i].backShare >= kLikelyBuried) continue;
            const TexelAccumulator::Reading reading = read(i);
            noise += std::abs(reading.error);
            light += reading.light;
            count += 1;
        }
        if (!(light > 0)) continue;
        const float dimness = std::max(count * usualLight / light, 1.0f);
        relative += float(end - first) * noise / (light * std::sqrt(std::sqrt(dimness)));
    }
    return relative / float(texels.size());
}

/// The light is judged with every layer on, and with each one alone: in its own room a lamp gets about the rays that it
/// would get with no sun beside it. Further off it gets fewer, or one lamp or another would call for rays everywhere.
///
/// The whole tile stops at once, so a texel's own luck has next to no say in when, and the bias of stopping is as
/// small.
bool needsMoreRays(const TexelAccumulator& sums, const Transport& transport, std::span<const TracedTexel> texels) {
    const auto allOn = [&](size_t texel) {
        TexelAccumulator::Reading total;
        for (const uint32_t layer : sums.layers()) {
            const TexelAccumulator::Reading part = sums.read(layer, texel);
            total.light += part.light;
            total.error += part.error;
        }
        return total;
    };
    if (relativeNoise(texels, 0, allOn) > kToleratedNoise) return true;
    return std::ranges::any_of(sums.layers(), [&](uint32_t layer) {
        const auto alone = [&](size_t texel) { return sums.read(layer, texel); };
        return relativeNoise(texels, transport.usualLight(layer), alone) > kToleratedNoiseAlone;
    });
}

/// Trimming would drop them too, but only after they had been kept and filtered.
void forgetUnseenLayers(const Transport& transport, size_t texels, TexelAccumulator& sums) {
    // Trimming finds a layer's usual light from the texels, and this from the surfels.
    constexpr float kMargin = 0.5f;
    const std::vector<uint32_t> layers = sums.layers();
    if (layers.size() < 2) return;
    std::vector<float> totals(texels);
    for (const uint32_t layer : layers) {
        for (size_t texel = 0; texel < texels; ++texel) totals[texel] += sums.read(layer, texel).light;
    }
    const auto isSeen = [&](uint32_t layer) {
        const float usual = transport.usualLight(layer);
        for (size_t texel = 0; texel < texels; ++texel) {
            if (sums.read(layer, texel).light > kMargin * negligibleLight(usual, totals[texel])) return true;
        }
        return false;
    };
    for (const uint32_t layer : layers) {
        if (layer != 0 && !isSeen(layer)) sums.forget(layer);
    }
}

ShadowSettings shadowSettingsFor(const LightmapSettings& settings) {
    // Two for each of a texel's points, and one in each half.
    constexpr uint32_t kLeastRays = 2 * kMostTexelPoints;
    // Soft shadows are held to the noise that a texel's rays would have on an edge across the middle of their lattice.
    constexpr float kNoiseOfOneRay = 0.5f;
    const auto samples = uint32_t(settings.samples);
    return {.rays = kLeastRays,
            .mostRays = samples * uint32_t(settings.mostRounds),
            .toleratedNoise = kNoiseOfOneRay / std::sqrt(float(samples)),
            .hasMask = true};
}

std::vector<Vec3> normalsOf(std::span<const Patch> patches) {
    std::vector<Vec3> normals;
    for (const Patch& patch : patches) {
        Vec3 sum;
        for (const ShadingPoint& point : patch.points) sum += point.normal;
        normals.push_back(normalize(sum, patch.points[0].normal));
    }
    return normals;
}

void addShadowmask(const Transport& transport, std::span<const Patch> patches, PatchGrid grid,
                   const LightmapSettings& settings, uint64_t seed, TracedTile& tile) {
    TexelAccumulator shadows(patches.size(), kMaskChannels);
    for (const Lamp* lamp : transport.lights.lamps()) {
        if (!lamp->traits.mask) continue;
        const LampShadow shadow(*lamp, *lamp->traits.mask);
        const std::array<const LightSource*, 1> sources{&shadow};
        addSmallLights(transport.obstacles, sources, patches, grid, shadowSettingsFor(settings), seed, shadows);
    }
    for (TracedLayer& channel : shadows.packed(tile.texels)) {
        channel.layer += uint32_t(transport.lights.layerCount());
        tile.layers.push_back(std::move(channel));
    }
}

}  // namespace

TracedTile traceTile(const Transport& transport, std::span<const TexelPoints> texels, const LightmapSettings& settings,
                     uint64_t seed, uint64_t& rays) {
    if (texels.empty()) return {};
    Gatherer gatherer = transport.gatherer();
    TracedTile tile;
    std::vector<TexelPatch> points(texels.size());
    std::vector<Patch> patches;
    std::vector<uint8_t> cells;
    std::vector<uint32_t> alongCurve;
    for (size_t i = 0; i < texels.size(); ++i) {
        const TexelPoints& texel = texels[i];
        points[i] = patchOf(texel, transport.obstacles, gatherer);
        const SurfacePoint& point = texel.points[points[i].first];
        patches.push_back({{points[i].points.data(), points[i].count}, transport.surfelAt(points[i].foothold)});
        cells.push_back(uint8_t(texel.y % kTileSize * kTileSize + texel.x % kTileSize));
        alongCurve.push_back(hilbertIndex(uint32_t(texel.x), uint32_t(texel.y)));
        tile.texels.push_back({.point = point, .chart = texel.chart, .cell = cells[i], .moved = points[i].first != 0});
    }

    TexelAccumulator sums(texels.size(), transport.lights.layerCount(),
                          settings.directional ? normalsOf(patches) : std::vector<Vec3>());
    transport.addSmallLights(patches, {cells}, shadowSettingsFor(settings), seed, sums);

    const auto count = uint32_t(std::max(settings.samples + settings.samples % 2, 2));
    const std::vector<std::vector<size_t>> batches = batchesOf(tile.texels, alongCurve, count);
    std::vector<GatherJob> jobs;
    for (int round = 0; round < settings.mostRounds; ++round) {
        if (round > 0 && !needsMoreRays(sums, transport, tile.texels)) break;
        for (const std::vector<size_t>& batch : batches) {
            jobs.clear();
            for (const size_t i : batch) {
                if (tile.texels[i].backShare >= kSurelyBuried) continue;
                sums.startRound(i);
                jobs.push_back({patches[i], {count, shiftOf(alongCurve[i], uint32_t(round))}, i});
            }
            gatherer.gather(jobs, sums);
            rays += jobs.size() * count;
            if (round > 0) continue;
            for (const GatherJob& job : jobs) tile.texels[job.index].backShare = encodeUnorm8(job.backShare);
        }
    }
    forgetUnseenLayers(transport, texels.size(), sums);
    tile.layers = sums.packed(tile.texels);
    addShadowmask(transport, patches, {cells}, settings, seed, tile);
    return tile;
}

}  // namespace bake
