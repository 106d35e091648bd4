// Refuses a bake that would run out of memory, before its time is spent.
#pragma once

#include "bake/lightmap/lightmap.h"

namespace bake {

/// The memory that a tile takes at the bake's peak: as it is traced, and unless this is a shard, while it is finished.
/// It leaves out the results, so it errs low.
double peakBytesOf(const TracedTile& tile, const LightmapSettings& settings, Shard shard);

/// Throws an Error that gives the flags with which the bake would fit, unless the process has room for `bytes` more.
void requireMemoryFor(const LightmapJob& job, double bytes);

}  // namespace bake
