// The only door to Embree.
#pragma once

#include <functional>
#include <memory>
#include <span>

#include "bake/trace/foothold.h"

namespace bake {

/// Which of a scene's surfaces stop a Tracer's rays. Ignored ones do not. A surface that is marked as blended, but
/// lets no light through anywhere, is solid.
enum class Blockers {
    All,
    Solid,
    Translucent,
    Backdrops,  ///< Every ray meets all of them.
    Shown,      ///< All that the preview draws: as Drawn, but ignored surfaces too.
    Drawn       ///< What a camera sees, whether or not it blocks light. Every ray meets all of it.
};

/// How far the rays of a packet part from each other. It changes only the speed: a narrow packet is traced as one beam,
/// which is up to twice as fast if that is true, and half as fast if it is not.
enum class Spread { Wide, Narrow };

/// Traces rays against both sides of a scene's triangles, passing through holes, where alpha covers nothing.
/// A ray meets only what the surfaces' roles say that it does. Any thread may call it. The scene must outlive it.
class Tracer {
public:
    explicit Tracer(const Scene& scene, Blockers blockers = Blockers::All);
    ~Tracer();
    Tracer(const Tracer&) = delete;
    Tracer& operator=(const Tracer&) = delete;

    /// Whether there is nothing to hit.
    bool empty() const;
    bool holds(uint32_t surface) const;

    Hit intersect(const Ray& ray) const;
    bool occluded(const Ray& ray) const;

    /// The same for many rays, in packets of neighbours.
    void intersect(std::span<const Ray> rays, std::span<Hit> hits, Spread spread = Spread::Wide) const;
    void occluded(std::span<const Ray> rays, std::span<uint8_t> blocked, Spread spread = Spread::Wide) const;
    /// Cuts each ray's reach to its first hit.
    void shorten(std::span<Ray> rays) const;

    /// A sheet is often made two-sided by a flipped copy, and rounding then decides which of the two a ray meets. Given
    /// the back of a one-sided triangle, this returns the front that lies in the same place, if there is one. Any other
    /// hit comes back as it is.
    Hit frontTwin(const Ray& ray, const Hit& hit) const;

    /// A radius, up to `limit`, within which no triangle rises over the foothold's ground by half of its offset.
    float clearance(const Foothold& foothold, float limit) const;

    using OnHit = std::function<void(const Hit&, Vec3)>;

    /// The share of light that passes every surface along a ray whose direction has unit length.
    /// `onHit` is told of each, with the share that reaches it.
    Vec3 transmittance(const Ray& ray, const OnHit& onHit = {}) const;
    /// The same, for a ray whose first hit is known.
    Vec3 transmittance(Ray ray, Hit hit, const OnHit& onHit) const;

private:
    struct State;
    std::unique_ptr<State> state_;
};

}  // namespace bake
