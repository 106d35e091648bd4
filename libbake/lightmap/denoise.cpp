// Each pass blends a texel with two partners, by the kernel (1 2 1) / 4 where all is noise, and not at all where the
// light has a detail stronger than its noise. The partners are twice as far apart at each level.
//
// The bias: detail under kTolerance standard deviations is blurred, and since bright texels are the noisier ones, a
// very noisy layer loses a little of its energy.
#include "bake/lightmap/denoise.h"

#include "bake/core/parallel.h"

namespace bake {
namespace {

constexpr size_t kLevels = 4;
/// A detail is kept when it is this many standard deviations strong.
constexpr float kTolerance = 4;
/// Two halves give a poor estimate of variance, so it is first smoothed by this many passes: two levels.
constexpr size_t kVariancePasses = 4;
constexpr float kPartnerWeight = 0.25f;

/// 1 for a detail that is nothing beside its noise, falling to 0 at the tolerance.
float shareOfNoise(float detail, float variance) {
    constexpr float kLeastLimit = 1e-30f;  // for texels with no noise at all
    const float limit = square(kTolerance) * variance + kLeastLimit;
    return square(1 - std::min(square(detail), limit) / limit);
}

Strip luminanceOf(const std::array<Strip, kColorChannels>& color) {
    Strip light;
    for (size_t i = 0; i < kTileTexels; ++i) {
        light.before[i] = luminance({color[0].before[i], color[1].before[i], color[2].before[i]});
        light.own[i] = luminance({color[0].own[i], color[1].own[i], color[2].own[i]});
        light.after[i] = luminance({color[0].after[i], color[1].after[i], color[2].after[i]});
    }
    return light;
}

void loadColor(const Pages& light, const TileRow& row, size_t distance, std::array<Strip, kColorChannels>& color) {
    for (size_t channel = 0; channel < kColorChannels; ++channel) color[channel].load(light, channel, row, distance);
}

void blend(const Strip& from, const std::array<float, kTileTexels>& before, const std::array<float, kTileTexels>& after,
           float* __restrict to) {
    for (size_t i = 0; i < kTileTexels; ++i)
        to[i] = from.own[i] + before[i] * (from.before[i] - from.own[i]) + after[i] * (from.after[i] - from.own[i]);
}

void forEachTile(const std::vector<size_t>& tiles, const std::function<void(size_t)>& visit) {
    constexpr size_t kTilesInTask = 64;
    parallelBlocks(tiles.size(), kTilesInTask, [&](size_t begin, size_t end) {
        for (size_t i = begin; i < end; ++i) visit(tiles[i]);
    });
}

}  // namespace

Denoiser::Denoiser(const Neighbours& neighbours, bool wide) : grid_(neighbours.grid) {
    passes_ = {{false, 1, neighbours.likeness[0]}, {true, 1, neighbours.likeness[1]}};
    const size_t levels = wide ? kLevels + 1 : kLevels;
    while (passes_.size() < 2 * levels) passes_.push_back(doubled(passes_[passes_.size() - 2]));
}

Denoiser::Pass Denoiser::doubled(const Pass& pass) const {
    Pass twice{pass.vertical, 2 * pass.distance, std::vector<uint8_t>(pass.likeness.size())};
    const size_t unit = pass.vertical ? kTileSize : 1;
    for (size_t tile = 0; tile < grid_.tileCount(); ++tile) {
        const size_t next = TileRow::around(grid_, tile, pass.vertical).after;
        for (size_t cell = 0; cell < kTileTexels; ++cell) {
            const size_t along = pass.vertical ? cell / kTileSize : cell % kTileSize;
            const bool wraps = along + pass.distance >= kTileSize;
            if (wraps && next == kNoTile) continue;
            const TexelIndex texel = tile * kTileTexels + cell;
            const TexelIndex partner =
                wraps ? next * kTileTexels + cell - (kTileSize - pass.distance) * unit : texel + pass.distance * unit;
            twice.likeness[texel] = uint8_t(pass.likeness[texel] * pass.likeness[partner] / 255);
        }
    }
    return twice;
}

Denoiser::Weights Denoiser::likenessIn(const Pass& pass, const TileRow& row, const Pages& pages) const {
    const auto unpacked = [&](size_t tile) {
        std::array<float, kTileTexels> plane{};
        if (!pages.holds(tile)) return plane;
        const uint8_t* bytes = &pass.likeness[tile * kTileTexels];
        for (size_t cell = 0; cell < kTileTexels; ++cell) plane[cell] = float(bytes[cell]) * (1 / 255.0f);
        return plane;
    };
    const std::array<float, kTileTexels> earlier = unpacked(row.before), own = unpacked(row.own);
    Strip strip;
    strip.load(earlier.data(), own.data(), own.data(), row.vertical, pass.distance);
    Weights likeness{strip.before, own};
    if (pages.holds(row.after)) return likeness;
    for (size_t cell = 0; cell < kTileTexels; ++cell) {
        const size_t along = row.vertical ? cell / kTileSize : cell % kTileSize;
        if (along + pass.distance >= kTileSize) likeness.after[cell] = 0;
    }
    return likeness;
}

void Denoiser::smoothVariance(const Pass& pass, size_t tile, const Pages& variance, Pages& smoothed) const {
    const TileRow row = TileRow::around(grid_, tile, pass.vertical);
    Weights weights = likenessIn(pass, row, variance);
    for (float& weight : weights.before) weight *= kPartnerWeight;
    for (float& weight : weights.after) weight *= kPartnerWeight;
    Strip strip;
    strip.load(variance, 0, row, pass.distance);
    blend(strip, weights.before, weights.after, smoothed.plane(tile, 0).data());
}

/// Raises the smoothed `variance` of fireflies, which would otherwise pass for details. One that fell in one half of a
/// texel's rays shows in its `rough` variance. One in each half shows only as a peak above its four neighbours; where
/// there is little noise such a peak is real, and stays.
void Denoiser::markFireflies(size_t tile, const Pages& light, const Pages& rough, Pages& variance) const {
    // A peak counts as half a standard deviation, as long as that is at most four times what its neighbours have.
    constexpr float kDeviationsForPeak = 2, kMostRaise = 16;
    constexpr float kAlike = 0.5f;
    std::array<float, kTileTexels> highest{};
    std::array<Strip, kColorChannels> color;
    Strip brightness;
    for (const Pass& pass : std::span(passes_).first(2)) {
        const TileRow row = TileRow::around(grid_, tile, pass.vertical);
        const Weights likeness = likenessIn(pass, row, light);
        loadColor(light, row, 1, color);
        brightness = luminanceOf(color);
        for (size_t i = 0; i < kTileTexels; ++i) {
            const float before = likeness.before[i] > kAlike ? brightness.before[i] : 0;
            const float after = likeness.after[i] > kAlike ? brightness.after[i] : 0;
            highest[i] = std::max(highest[i], std::max(before, after));
        }
    }
    const ConstPlane own = rough.plane(tile, 0);
    const Plane smooth = variance.plane(tile, 0);
    for (size_t i = 0; i < kTileTexels; ++i) {
        const float peak = square(kDeviationsForPeak * std::max(brightness.own[i] - highest[i], 0.0f));
        smooth[i] = std::max(std::max(own[i], smooth[i]), std::min(peak, kMostRaise * smooth[i]));
    }
}

/// Where a texel lies between its partners, as on a slope, it takes both alike, which removes noise and leaves the
/// slope as it is. At an edge in the light or the chart it takes only the one that it resembles.
void Denoiser::filter(const Pass& pass, size_t tile, const Pages& light, const Pages& variance, Pages& nextLight,
                      Pages& nextVariance) const {
    const TileRow row = TileRow::around(grid_, tile, pass.vertical);
    const Weights alike = likenessIn(pass, row, light);
    std::array<Strip, kColorChannels> color;
    loadColor(light, row, pass.distance, color);
    const Strip brightness = luminanceOf(color);
    Strip noise;
    noise.load(variance, 0, row, pass.distance);

    Weights weights;
    float* __restrict rest = nextVariance.plane(tile, 0).data();
    for (size_t i = 0; i < kTileTexels; ++i) {
        const float down = brightness.before[i] - brightness.own[i];
        const float up = brightness.after[i] - brightness.own[i];
        const float straight = shareOfNoise(down + up, noise.before[i] + 4 * noise.own[i] + noise.after[i]);
        const float both = alike.before[i] * alike.after[i] * straight;
        const float onlyBefore = alike.before[i] * shareOfNoise(down, noise.before[i] + noise.own[i]);
        const float onlyAfter = alike.after[i] * shareOfNoise(up, noise.own[i] + noise.after[i]);
        const float before = kPartnerWeight * (both + (1 - both) * onlyBefore);
        const float after = kPartnerWeight * (both + (1 - both) * onlyAfter);
        weights.before[i] = before;
        weights.after[i] = after;
        rest[i] = square(1 - before - after) * noise.own[i] + square(before) * noise.before[i] +
                  square(after) * noise.after[i];
    }
    for (size_t channel = 0; channel < kColorChannels; ++channel)
        blend(color[channel], weights.before, weights.after, nextLight.plane(tile, channel).data());
    for (size_t channel = kColorChannels; channel < light.channels(); ++channel) {
        Strip further;
        further.load(light, channel, row, pass.distance);
        blend(further, weights.before, weights.after, nextLight.plane(tile, channel).data());
    }
}

void Denoiser::apply(Pages& light, Pages variance) const {
    const std::vector<size_t> tiles = light.heldTiles();
    assert(tiles == variance.heldTiles());
    Pages spare = variance;
    {
        const Pages rough = variance;
        for (const Pass& pass : std::span(passes_).first(kVariancePasses)) {
            forEachTile(tiles, [&](size_t tile) { smoothVariance(pass, tile, variance, spare); });
            std::swap(variance, spare);
        }
        forEachTile(tiles, [&](size_t tile) { markFireflies(tile, light, rough, variance); });
    }
    Pages spareLight = light;
    for (const Pass& pass : passes_) {
        forEachTile(tiles, [&](size_t tile) { filter(pass, tile, light, variance, spareLight, spare); });
        std::swap(light, spareLight);
        std::swap(variance, spare);
    }
}

}  // namespace bake
