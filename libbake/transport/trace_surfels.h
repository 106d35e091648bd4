// Surfels as an accumulator: their direct light, and which others each of them sees.
#pragma once

#include "bake/core/journal.h"
#include "bake/light/lights.h"
#include "bake/transport/bounce_cache.h"

namespace bake {

/// For each surfel.
using Links = std::vector<std::vector<Link>>;

/// Sets the cache's light to the direct light. `rays` is for a surfel that fills its cell.
Links traceSurfels(const Obstacles& obstacles, const Lights& lights, int rays, BounceCache& cache, Journal& journal);

}  // namespace bake
