// The only door to Embree.
#pragma once

#include <functional>
#include <memory>
#include <span>

#include "bake/scene/surface_point.h"

namespace bake {

struct Ray {
    Vec3 origin, direction;
    float reach = INFINITY;  ///< In lengths of `direction`, as is Hit::distance.
};

struct Hit {
    SurfacePoint point;
    float distance = INFINITY;  ///< Infinite for a miss.
    bool backFace = false;
    Vec3 across;  ///< Along the triangle's front, of any length.

    explicit operator bool() const { return distance < INFINITY; }
};

/// Which of a scene's surfaces stop a Tracer's rays. Ignored ones never do.
enum class Blockers { All, Solid, Translucent };

/// Traces rays against both sides of a scene's triangles, passing through the holes of alpha masks.
/// Any thread may call it. The scene must outlive it.
class Tracer {
public:
    explicit Tracer(const Scene& scene, Blockers blockers = Blockers::All);
    ~Tracer();
    Tracer(const Tracer&) = delete;
    Tracer& operator=(const Tracer&) = delete;

    /// Whether there is nothing to hit.
    bool empty() const;

    Hit intersect(const Ray& ray) const;
    bool occluded(const Ray& ray) const;

    /// The same for many rays, in packets: faster where neighbours start close together and point much the same way.
    void intersect(std::span<const Ray> rays, std::span<Hit> hits) const;
    void occluded(std::span<const Ray> rays, std::span<uint8_t> blocked) const;
    /// Cuts each ray's reach to its first hit.
    void shorten(std::span<Ray> rays) const;

    /// How far off a surface a ray must start for rounding not to bring it back. It follows the scene's scale.
    float offset() const;

    /// A radius, up to `limit`, within which no triangle reaches up to the plane through `position`. Half an offset
    /// below the plane counts as reaching it.
    float clearance(Vec3 position, Vec3 normal, float limit) const;

    /// The share of light that passes every surface along a ray whose direction has unit length.
    /// `onHit` is told of each, with the share that reaches it.
    Vec3 transmittance(Ray ray, const std::function<void(const Hit&, Vec3)>& onHit = {}) const;

private:
    struct State;
    std::unique_ptr<State> state_;
};

}  // namespace bake
