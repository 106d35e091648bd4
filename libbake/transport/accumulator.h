// Where transport hands the light that it finds. Texels, surfels and probes each have their own.
#pragma once

#include "bake/light/light_source.h"
#include "bake/transport/layer_table.h"

namespace bake {

/// A patch's light is the sum of all three parts.
enum class Part : uint8_t {
    FirstHalf,   ///< From every other sample.
    SecondHalf,  ///< From the rest. The halves differ only by their noise, which a filter can go by.
    Exact        ///< Has next to no noise, and edges that a filter would harm.
};

/// Light from one direction, in one layer. Values are weighted by ShadingPoint::response(), so they add up to
/// irradiance / pi on a surface, and to the mean radiance at a probe.
struct Arrival {
    Vec3 direction;  ///< Towards the light.
    Vec3 value;
    uint32_t layer = 0;
    Part part = Part::Exact;
    const LightSource* source = nullptr;  ///< Null for light that has bounced.
};

/// The arrivals of all layers from one surfel at once: each is `weight` times the surfel's irradiance / pi.
struct Reflection {
    Vec3 direction;
    Vec3 weight;
    uint32_t surfel = 0;
    Part part = Part::FirstHalf;
};

/// `patch` is a place in the list that transport was given. A call for one patch may come many times.
class Accumulator {
public:
    virtual ~Accumulator() = default;

    virtual void add(size_t patch, std::span<const Arrival> arrivals) = 0;

    /// Hands them to add(), layer by layer. Override it to save that time.
    virtual void addReflections(size_t patch, std::span<const Reflection> reflections, const LayerTable& surfelLight);
};

}  // namespace bake
