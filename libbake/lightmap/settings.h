#pragma once

#include <cstddef>

namespace bake {

enum class Quality { Draft, Default, Final };

struct LightmapSettings {
    int samples = 64;           ///< Gather rays for each texel in one round. Even.
    int mostRounds = 4;         ///< Tiles that stay noisy take further rounds.
    int cacheRays = 64;         ///< Gather rays for a surfel that fills its cell.
    size_t cacheCells = 50000;  ///< The most cells in the cache of bounced light.
    int bounces = -1;           ///< Negative for no limit.
    bool denoise = true;
    float keep = 0.98f;      ///< The share of each dynamic light's energy that the receivers keep.
    float probeSpacing = 0;  ///< Metres; 0 for no probes.

    static LightmapSettings of(Quality quality) {
        if (quality == Quality::Draft) return {24, 1, 32, 12000};
        return quality == Quality::Final ? LightmapSettings{256, 8, 128, 200000} : LightmapSettings{};
    }
};

}  // namespace bake
