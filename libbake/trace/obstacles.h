// Everything that stands in the way of light: solid surfaces, which stop it, and translucent ones, which dim it.
#pragma once

#include <optional>

#include "bake/trace/foothold.h"
#include "bake/trace/tracer.h"

namespace bake {

/// Any thread may use it. The scene must outlive it.
class Obstacles {
public:
    explicit Obstacles(const Scene& source);

    const Scene& scene;
    const Tracer solid, translucent;

    bool isDoubleSided(uint32_t surface) const { return doubleSided_[surface] != 0; }

    /// The first surface of either kind.
    Hit intersect(const Ray& ray) const;
    /// Tracer::frontTwin(), among the surfaces of the hit's kind.
    Hit frontTwin(const Ray& ray, const Hit& hit) const;

    /// The share of light that gets along a ray of unit direction.
    Vec3 transmittance(const Ray& ray) const { return solid.occluded(ray) ? Vec3{} : throughGlass(ray); }
    /// The same for a ray that no solid surface blocks.
    Vec3 throughGlass(const Ray& ray) const {
        return translucent.empty() ? Vec3::all(1) : translucent.transmittance(ray);
    }

    /// Whether one can walk between two nearby points without passing through a wall, so that they may share their
    /// light. Where the ground between them bulges, the way leads over it. A wall is whatever stops most of the light.
    bool inSight(const Foothold& a, const Foothold& b) const;

    /// The same, but the way may also step over a fold or a kerb that is lower than the two are apart.
    bool connected(const Foothold& a, const Foothold& b) const;

    /// A radius, up to `limit`, within which nothing stands on the ground around a foothold.
    float clearance(const Foothold& foothold, float limit) const {
        return translucent.clearance(foothold, solid.clearance(foothold, limit));
    }

    /// The parts of inSight(). The way is one leg from `a` to `b`, or else two that meet at an apex.
    static std::optional<Vec3> apexOfWay(const Foothold& a, const Foothold& b);
    static Ray legOfWay(const Foothold& from, Vec3 to) { return {from.position, to - from.position, 1, from.surface}; }
    /// Whether translucent surfaces make a wall across a leg.
    bool isVeiled(const Ray& leg) const;

private:
    bool walled(const Foothold& from, Vec3 to) const;

    std::vector<uint8_t> doubleSided_;  ///< For each surface. Every ray asks, and the materials would miss the cache.
};

}  // namespace bake
