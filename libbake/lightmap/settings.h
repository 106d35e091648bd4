#pragma once

#include <cmath>
#include <cstddef>

namespace bake {

enum class Quality { Draft, Default, Final };

struct LightmapSettings {
    int samples = 64;           ///< Gather rays for each texel in one round. An odd number is rounded up.
    int mostRounds = 4;         ///< Tiles that stay noisy take further rounds.
    int cacheRays = 64;         ///< Gather rays for a surfel that fills its cell.
    size_t cacheCells = 50000;  ///< The most cells in the cache of bounced light.
    int bounces = -1;           ///< Negative for no limit.
    bool denoise = true;
    /// The share of each dynamic light's energy that the receivers keep; or 0, to keep all that can be seen.
    float keep = 0;
    float probeSpacing = 0;    ///< Metres; 0 for no probes.
    bool directional = false;  ///< Also bake where the light comes from.
    /// Gloss and metal bounce light as such. Otherwise every surface is Lambertian, with its base colour.
    bool materialBounces = false;
    double mostBytes = INFINITY;  ///< A bake that would take the process past this much memory is refused.
    /// Up to four texels that lie side by side take `samples` rays between them.
    bool shareRays = false;
    /// The filter reaches twice as far, so a tile that lies inside one chart stops at twice the noise.
    bool wideFilter = false;

    /// Both count on the filter, so they hold only with `denoise`.
    bool sharesRays() const { return shareRays && denoise; }
    bool filtersWide() const { return wideFilter && denoise; }

    static LightmapSettings of(Quality quality, int atlasSize) {
        if (quality == Quality::Draft)
            return {
                .samples = 24, .mostRounds = 1, .cacheRays = 32, .cacheCells = 12000, .shareRays = atlasSize >= 512};
        if (quality == Quality::Final) return {256, 8, 128, 200000};
        // In a large atlas the denoiser has more texels to average over the same ground, so each needs fewer rays.
        // Noisy tiles go on to the same number of rays in any atlas. The surfels are more too, and need fewer each.
        constexpr int kMostRays = 256;
        if (atlasSize >= 1024)
            return {.samples = 16,
                    .mostRounds = kMostRays / 16,
                    .cacheRays = 32,
                    .shareRays = true,
                    .wideFilter = atlasSize >= 2048};
        if (atlasSize >= 512) return {.samples = 24, .mostRounds = kMostRays / 24, .cacheRays = 32};
        if (atlasSize >= 256) return {64, kMostRays / 64};
        return {128, kMostRays / 128};
    }
};

}  // namespace bake
