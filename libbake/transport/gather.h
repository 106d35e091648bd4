// One set of rays for all layers: what a patch sees of other surfaces, of emitters and of the sky.
#pragma once

#include "bake/light/lights.h"
#include "bake/transport/accumulator.h"
#include "bake/transport/bounce_cache.h"

namespace bake {

/// A lattice of directions.
struct RaySet {
    uint32_t count = 64;  ///< An even one gives halves that are alike.
    Vec2 shift;           ///< Uniform in the unit square.
};

/// Each thread needs its own. It learns which lights are hidden, so give it patches that lie close together, in an
/// order that does not depend on the threads.
class Gatherer {
public:
    /// With no cache, nothing is reflected.
    Gatherer(const Obstacles& obstacles, const Lights& lights, const BounceCache* cache);

    /// Hands one whole estimate of the patch's light to the accumulator, as that of patch `index`, small lights aside.
    /// Returns how surely the patch is inside or behind something, from 0 to 1.
    float gather(const Patch& patch, const RaySet& set, size_t index, Accumulator& accumulator);

    /// What gather() returns, from a few rays.
    float backShareAt(const ShadingPoint& point);

private:
    /// The gather ray behind a landing.
    struct Flight {
        uint32_t ray;
        SurfacePoint point;
        Vec3 weight;
    };
    /// How many samples each way of finding light takes.
    struct Counts {
        uint32_t gather = 0, hotSpot = 0;
    };
    /// How one of Lights::wide() is being sampled.
    struct Search {
        uint32_t samples = 0;  ///< For this patch.
        uint32_t misses = 0;   ///< Since the last one that arrived, over all patches.
    };

    void chooseCounts(uint32_t rays);
    void traceLattice(const Patch& patch, const RaySet& set);
    /// Calls `meet(hit, passed)` for each surface along a traced ray, and returns the share of light from beyond them.
    template <class Meet>
    Vec3 follow(uint32_t ray, const Meet& meet);
    void countBack(const Hit& hit, float share);
    float backShare() const;

    void land(uint32_t ray, const Hit& hit, Vec3 passed);
    void see(uint32_t light, uint32_t ray, const Hit& hit, Vec3 passed);
    void reflectLandings(uint32_t ownSurfel, const RaySet& set);

    void sampleLights(const RaySet& set);
    void sampleHotSpot(const ShadingPoint& from, float u, Part part);
    void traceSamples();

    const Obstacles& obstacles_;
    const Lights& lights_;
    const BounceCache* cache_;

    Counts counts_;
    std::vector<Search> searches_;
    std::vector<Ray> rays_;
    std::vector<const ShadingPoint*> origins_;  ///< One for each ray.
    std::vector<Hit> hits_;
    float backs_ = 0, oneSidedBacks_ = 0;
    std::vector<Landing> landings_;
    std::vector<Flight> flights_;  ///< One for each landing.

    std::vector<Ray> sampleRays_;           ///< Those of the sampled arrivals, then those of the reflections.
    std::vector<Arrival> sampledArrivals_;  ///< They wait for their shadow rays.
    std::vector<uint32_t> sampledLights_;   ///< The light of each of them.
    std::vector<Reflection> sampledReflections_;
    std::vector<uint8_t> blocked_;

    std::vector<Arrival> arrivals_;
    std::vector<Reflection> reflections_;
};

}  // namespace bake
