// What a gather ray sees in a polished metal.
#pragma once

#include "bake/light/lights.h"
#include "bake/transport/accumulator.h"
#include "bake/transport/bounce_cache.h"

namespace bake {

/// A gather ray that has landed on a surfel with a mirror.
struct MirroredRay {
    Ray ray;
    SurfacePoint point;
    Foothold foothold;
    Vec3 weight;  ///< What the radiance that comes back along it counts for.
    Part part = Part::FirstHalf;
    uint64_t seed = 0;
};

/// Adds an estimate of that light, as coming from the gather ray's own direction.
void followMirror(const Obstacles& obstacles, const Lights& lights, const Surfels& surfels, const MirroredRay& landed,
                  const Mirror& mirror, std::vector<Arrival>& arrivals, std::vector<Reflection>& reflections);

}  // namespace bake
