#include "bake/lightmap/trace_tile.h"

#include "bake/core/brightness.h"
#include "bake/light/mixed.h"
#include "bake/lightmap/tile_gather.h"

namespace bake {
namespace {

static_assert(PatchGrid::kSide == kTileSize && PatchGrid::kWholePoints == kMostTexelPoints);

/// Trimming would drop them too, but only after they had been kept and filtered.
void forgetUnseenLayers(const Transport& transport, size_t texels, TexelAccumulator& sums) {
    // Trimming finds a layer's usual light from the texels, and this from the surfels.
    constexpr float kMargin = 0.5f;
    const std::vector<uint32_t> layers = sums.layers();
    if (layers.size() < 2) return;
    std::vector<float> totals(texels);
    std::vector<float> lights(layers.size() * texels);
    for (size_t i = 0; i < layers.size(); ++i) sums.readLight(layers[i], std::span(lights).subspan(i * texels, texels));
    for (size_t i = 0; i < layers.size(); ++i) {
        for (size_t texel = 0; texel < texels; ++texel) totals[texel] += lights[i * texels + texel];
    }
    const auto isSeen = [&](size_t i) {
        const float usual = transport.usualLight(layers[i]);
        for (size_t texel = 0; texel < texels; ++texel) {
            if (lights[i * texels + texel] > kMargin * negligibleLight(usual, totals[texel])) return true;
        }
        return false;
    };
    for (size_t i = 0; i < layers.size(); ++i) {
        if (layers[i] != 0 && !isSeen(i)) sums.forget(layers[i]);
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
    TilePatches lit(transport, texels, settings.sharesRays(), gatherer);
    std::vector<uint8_t> cells;
    std::vector<uint32_t> charts;
    for (const TracedTexel& texel : lit.texels) {
        cells.push_back(texel.cell);
        charts.push_back(texel.chart);
    }
    const PatchGrid grid{cells, charts};

    TexelAccumulator sums(texels.size(), transport.lights.layerCount(),
                          settings.directional ? normalsOf(lit.patches) : std::vector<Vec3>());
    transport.addSmallLights(lit.patches, grid, shadowSettingsFor(settings), seed, sums);
    rays += gatherTile(transport, texels, settings, gatherer, lit, sums);
    forgetUnseenLayers(transport, texels.size(), sums);

    TracedTile tile{std::move(lit.texels)};
    tile.layers = sums.packed(tile.texels);
    addShadowmask(transport, lit.patches, grid, settings, seed, tile);
    return tile;
}

}  // namespace bake
