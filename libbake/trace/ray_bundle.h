// Many rays that start close together, traced in the order of their directions.
//
// Rays from one place go all ways, and a packet of them is no faster than single rays. From many neighbouring places,
// there are enough that go the same way to fill packets which stay together on their way down the tree.
#pragma once

#include "bake/trace/tracer.h"

namespace bake {

/// The results are in the order in which the rays were given. Each thread needs its own.
class RayBundle {
public:
    /// With fewer, the rays of a packet spread too far, and are traced as they come.
    static constexpr size_t kLeastRays = 384;

    void intersect(const Tracer& tracer, std::span<const Ray> rays, std::span<Hit> hits);
    void occluded(const Tracer& tracer, std::span<const Ray> rays, std::span<uint8_t> blocked);

private:
    void sort(std::span<const Ray> rays);

    std::vector<uint32_t> places_;  ///< For each given ray, in `sorted_`.
    std::vector<Ray> sorted_;
    std::vector<Hit> hits_;
    std::vector<uint8_t> blocked_;
};

}  // namespace bake
