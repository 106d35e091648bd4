// A scene made ready to light patches: what blocks light, what gives it, and what has bounced.
#pragma once

#include <optional>

#include "bake/core/journal.h"
#include "bake/transport/gather.h"
#include "bake/transport/small_lights.h"

namespace bake {

struct BounceSettings {
    int bounces = -1;  ///< Negative for no limit.
    int rays = 64;     ///< For a surfel that fills its cell.
    size_t mostCells = 50000;
    bool byMaterial = false;  ///< As bounceResponseAt() has it, and not by the base colour alone.
};

/// A patch's whole light is addSmallLights() plus one Gatherer::gather(), or the mean of several.
/// Any thread may use it. The scene must outlive it.
class Transport {
public:
    /// `texels` is how many each surface has, which says where detail is wanted. A null environment is a black sky.
    Transport(const Scene& scene, const LightLayers& layers, const Environment* environment,
              std::span<const double> texels, const BounceSettings& settings, Journal& journal);

    const Obstacles obstacles;
    const Lights lights;

    void addSmallLights(std::span<const Patch> patches, PatchGrid grid, const ShadowSettings& settings, uint64_t seed,
                        Accumulator& accumulator) const {
        bake::addSmallLights(obstacles, lights, patches, grid, settings, seed, accumulator);
    }

    Gatherer gatherer() const { return {obstacles, lights, cache_ ? &*cache_ : nullptr}; }

    /// For Patch::surfel.
    uint32_t surfelAt(const Foothold& foothold) const { return cache_ ? cache_->surfels.find(foothold) : kNoSurfel; }

    /// The luminance that a layer has where it is at home; 0 if nothing bounces, so that it is not known.
    float usualLight(uint32_t layer) const { return cache_ ? cache_->usualLight[layer] : 0; }

private:
    std::optional<BounceCache> cache_;
};

}  // namespace bake
