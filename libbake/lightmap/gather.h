// One set of rays for all layers: what a patch sees of other surfaces, of emitters and of the sky.
#pragma once

#include "bake/lightmap/hot_spots.h"

namespace bake {

/// Light that came straight from an emitter or the sky.
struct Arrival {
    Vec3 value, direction;
    uint32_t layer;
};

/// Weights and values sum to irradiance / pi on a surface, and to the mean radiance at a probe.
struct Gathered {
    std::vector<Link> links;
    std::vector<Vec3> linkDirections;
    std::vector<Arrival> arrivals;
    float backShare = 0;  ///< How surely the patch is inside or behind something, from 0 to 1.
};

/// Which rays of a lattice to trace.
struct RaySet {
    uint32_t count = 64;
    uint32_t first = 0, step = 1;  ///< (0, 2) and (1, 2) are two halves, each a whole estimate.
    Vec2 shift;
};

/// Holds buffers, so each thread needs its own.
class Gatherer {
public:
    /// With no `surfels`, there are no links.
    Gatherer(const Lighting& lighting, const Surfels* surfels, const HotSpots* hotSpots = nullptr)
        : lighting_(lighting), surfels_(surfels), hotSpots_(hotSpots) {}

    /// `own` stands in for hits that no surfel covers: it is on the right side of every wall. The result lasts until
    /// the next call.
    const Gathered& gather(Patch patch, const RaySet& set, uint32_t own);

    /// Gathered::backShare, from a few rays.
    float backShareAt(const ShadingPoint& point);

private:
    struct Counts {
        float gather, light, hotSpot;
    };
    /// The ray behind a landing.
    struct Flight {
        const ShadingPoint* from;
        SurfacePoint point;
        Vec3 weight;
    };
    void traceRays(Patch patch, const RaySet& set);
    float backShareOfHits() const;
    void land(const Ray& ray, const Hit& hit, const ShadingPoint& from, Vec3 weight);
    void linkLandings(uint32_t own);
    void sampleEmitters(const LayerEmitters& emitters, const ShadingPoint& from, Vec2 u);
    void sampleSky(const ShadingPoint& from, float u);
    void sampleHotSpot(const ShadingPoint& from, Vec2 u);

    const Lighting& lighting_;
    const Surfels* surfels_;
    const HotSpots* hotSpots_;
    Counts counts_{};
    Gathered result_;
    std::vector<Ray> rays_;
    std::vector<const ShadingPoint*> origins_;
    std::vector<Hit> hits_;
    std::vector<Landing> landings_;
    std::vector<Flight> flights_;     ///< One for each landing.
    std::vector<Arrival> pending_;    ///< Light samples, one for each of `rays_`, that wait for their shadow rays.
    std::vector<Link> pendingLinks_;  ///< The same for hot spots, whose rays come last.
    std::vector<uint8_t> blocked_;
};

}  // namespace bake
