// The lightmaps that are shown while a change is being traced.
#pragma once

#include "bake/live/prepared_level.h"

namespace bake {

/// The touched layers are sketched, and the others are those of `earlier`. The result has no probes.
Lightmaps roughLightmaps(const PreparedLevel& level, const std::vector<bool>& touched, const Lightmaps& earlier);

}  // namespace bake
