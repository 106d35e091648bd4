// Where reflection probes stand, and what each of them serves.
#pragma once

#include "bake/atlas/layout.h"
#include "bake/format/reflections.h"
#include "bake/trace/obstacles.h"

namespace bake {

/// Up to `most` probes with no tiles, in the order of Reflections::probes: one on each node whose name begins with
/// "reflection_probe", or if there is none, one in each room.
std::vector<ReflectionProbe> placeReflectionProbes(const Obstacles& obstacles, const AtlasLayout& layout, size_t most,
                                                   Journal& journal);

}  // namespace bake
