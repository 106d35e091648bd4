// The flag and the files of local reflections.
#pragma once

#include "bake/lightmap/lightmap.h"
#include "common/texture_output.h"

namespace bake {

/// `mostProbes` stays 0 unless the flag is given.
void declareReflectionsFlag(Flags& flags, size_t& mostProbes);

/// Bakes them from the finished lightmaps, and adds their files to the run's outputs.
void writeReflections(Run& run, const Path& folder, const LightmapJob& job, const Lightmaps& lightmaps,
                      size_t mostProbes, const TextureOptions& texture);

}  // namespace bake
