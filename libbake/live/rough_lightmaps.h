// The lightmaps that are shown while a change is being traced.
#pragma once

#include "bake/live/prepared_level.h"

namespace bake {

/// The touched layers are sketched. The others, and the probes, are those of `earlier`, which is not read if all
/// layers are touched: the result then has no probes.
Lightmaps roughLightmaps(const PreparedLevel& level, const std::vector<bool>& touched, const Lightmaps& earlier);

}  // namespace bake
