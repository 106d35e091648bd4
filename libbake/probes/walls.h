// Where the walls are around a probe.
#pragma once

#include "bake/format/free_distances.h"
#include "bake/trace/obstacles.h"

namespace bake {

/// Off the round coordinates at which a probe would lie exactly in a wall. All of a probe's rays start there.
Vec3 nudgedProbe(Vec3 position, float spacing);

/// Glass is no wall, and a hole in a mask is none either.
FreeDistances traceFreeDistances(const Obstacles& obstacles, Vec3 position, float spacing);

}  // namespace bake
