// Lets light bounce along stored rays, for all layers at once, so that another light costs only its shadow rays.
#pragma once

#include "bake/transport/trace_surfels.h"

namespace bake {

/// Turns the cache's direct light into all of its light, with one bounce fewer than `bounces`: the final gather adds
/// the last. Negative is no limit.
void solveBounces(const Links& links, int bounces, BounceCache& cache, Journal& journal);

}  // namespace bake
