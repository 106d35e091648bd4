// Finds the flipped copy that makes a one-sided sheet two-sided.
#pragma once

#include <atomic>
#include <functional>

#include "bake/trace/foothold.h"

namespace bake {

class TwinFinder {
public:
    /// Takes a surface and one of its triangles. Returns whether the search may end.
    using Visit = std::function<bool(uint32_t, uint32_t)>;
    /// Visits at least the triangles within a radius of a place.
    using Search = std::function<void(Vec3, float, const Visit&)>;

    /// With `byRole`, a twin counts only for the rays that meet it. The scene must outlive the finder.
    TwinFinder(const Scene& scene, bool byRole, Search search);

    /// Call it for each surface that a ray can hit, before the first ray.
    void add(uint32_t surface);

    /// As Tracer::frontTwin(). Any thread may call it.
    Hit frontOf(const Ray& ray, const Hit& hit);

private:
    enum class Twin : uint8_t { Unknown, None, Maybe };

    bool mayTouchOpposite(uint32_t surface, uint32_t triangle) const;
    bool mayHaveTwin(const SurfacePoint& point);

    const Scene& scene_;
    bool byRole_;
    Search search_;
    /// For each triangle of each one-sided surface. Any thread may find one out, and all find the same.
    std::vector<std::vector<std::atomic<Twin>>> known_;
};

}  // namespace bake
