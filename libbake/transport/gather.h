// One set of rays for all layers: what a patch sees of other surfaces, of emitters and of the sky.
#pragma once

#include "bake/light/lights.h"
#include "bake/trace/ray_bundle.h"
#include "bake/transport/accumulator.h"
#include "bake/transport/bounce_cache.h"

namespace bake {

/// A lattice of directions.
struct RaySet {
    uint32_t count = 64;  ///< An even one gives halves that are alike.
    Vec2 shift;           ///< Uniform in the unit square.
};

/// One estimate of one patch's light.
struct GatherJob {
    Patch patch;
    RaySet set;
    size_t index = 0;     ///< The patch's, for the accumulator.
    float backShare = 0;  ///< The result: how surely the patch is inside or behind something, from 0 to 1.
};

/// Each thread needs its own. It learns which lights are hidden, so give it patches that lie close together, in an
/// order that does not depend on the threads.
class Gatherer {
public:
    /// With no cache, nothing is reflected.
    Gatherer(const Obstacles& obstacles, const Lights& lights, const BounceCache* cache);

    /// About as many rays as a call of gather() should have in all: enough to fill packets that go one way, and few
    /// enough to stay in the cache.
    static constexpr size_t kRaysInBatch = 1536;

    /// Hands each job's estimate to the accumulator, small lights aside. Their rays are traced together, which is fast
    /// if the patches are neighbours.
    void gather(std::span<GatherJob> jobs, Accumulator& accumulator);
    /// The same for one job. Returns its back share.
    float gather(const Patch& patch, const RaySet& set, size_t index, Accumulator& accumulator);

    /// A back share, from a few rays.
    float backShareAt(const ShadingPoint& point);

private:
    /// The gather ray behind a landing.
    struct Flight {
        uint32_t ray = 0;
        Vec3 weight;
        bool hasAlbedo = false;  ///< The weight has the point's own in it. If not, it landed at the ray's solid hit.
    };
    /// How one of Lights::wide() is being sampled.
    struct Search {
        bool worthSampling = false;
        uint32_t misses = 0;  ///< Since the last sample that arrived, over all patches.
        bool hidden = false;  ///< As it seemed before this batch.
    };
    /// A sample of a light or of a hot spot, which waits for its shadow ray.
    struct Sample {
        Vec3 direction;
        Vec3 value;  ///< The light; or for a hot spot, the weight of its surfel's.
        uint32_t light = kNoLight, surfel = kNoSurfel;
        Part part = Part::FirstHalf;
    };
    /// A job's part of a list of the batch.
    struct Range {
        uint32_t first = 0, end = 0;
    };

    /// One job's work in a batch.
    struct Estimate {
        Range lattice, samples;
        uint32_t lightSamples = 0;  ///< For each light that does not seem hidden.
        uint32_t hotSpotSamples = 0;
        float backs = 0, oneSidedBacks = 0;  ///< Of its rays, how many met the back of a surface.

        uint32_t rays() const { return lattice.end - lattice.first; }
        float backShare() const;
    };

    Estimate queueLattice(const Patch& patch, const RaySet& set);
    uint32_t samplesOf(uint32_t light, const Estimate& estimate) const;
    void traceLattices();
    /// Calls `meet(hit, passed)` for each surface along a traced ray, and returns the share of light from beyond them.
    template <class Meet>
    Vec3 follow(Estimate& estimate, uint32_t ray, const Meet& meet);

    void land(const Estimate& estimate, uint32_t ray, const Hit& hit, Vec3 passed);
    void see(const Estimate& estimate, uint32_t light, uint32_t ray, const Hit& hit, Vec3 passed);
    void reflectLandings(const Estimate& estimate, const GatherJob& job);

    void receiveLattice(Estimate& estimate, const GatherJob& job);

    void queueSamples(Estimate& estimate, const RaySet& set);
    void sampleLight(const Estimate& estimate, uint32_t light, const ShadingPoint& from, Vec2 u, Part part);
    void sampleHotSpot(const Estimate& estimate, const ShadingPoint& from, float u, Part part);
    void traceSamples();
    void receiveSamples(const Estimate& estimate);

    const Obstacles& obstacles_;
    const Lights& lights_;
    const BounceCache* cache_;

    std::vector<Search> searches_;
    RayBundle bundle_;
    std::vector<Vec2> goldenTurns_;  ///< Where on the unit circle each ray of an unshifted lattice lies.

    // Of the whole batch.
    std::vector<Ray> rays_;
    std::vector<const ShadingPoint*> origins_;  ///< One for each ray.
    std::vector<Hit> hits_;
    std::vector<Hit> veils_;  ///< For each ray: the first translucent surface before its hit.
    std::vector<Ray> sampleRays_;
    std::vector<Sample> samples_;  ///< One for each sample ray.
    std::vector<uint8_t> blocked_;

    // What the present job has found. They are members only to keep their memory.
    std::vector<Landing> landings_;
    std::vector<Flight> flights_;  ///< One for each landing.
    std::vector<Arrival> arrivals_;
    std::vector<Reflection> reflections_;
};

}  // namespace bake
