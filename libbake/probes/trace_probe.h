// A probe as an accumulator: spherical harmonics for each layer.
#pragma once

#include "bake/probes/traced_probe.h"
#include "bake/transport/transport.h"

namespace bake {

/// `samples` is the rays that a texel takes in one round.
TracedProbe traceProbe(const Transport& transport, const ProbeGrid& grid, size_t index, int samples);

}  // namespace bake
