// What a device export costs a game, for a team to budget.
#pragma once

#include "bake/format/device_export.h"

namespace bake {

/// What the runtime does when one light changes.
struct LightCost {
    std::string light;
    size_t draws = 0, texels = 0;
};

struct DeviceCosts {
    /// With every page loaded, and half-float targets. A driver's own overhead is not in it.
    size_t gpuBytes = 0;
    size_t cpuBytes = 0;
    LightCost worst;       ///< The light with the most texels. It has no name if there is none.
    size_t mostDraws = 0;  ///< Of any light.
};

DeviceCosts costsOf(const DeviceExport& exported);

}  // namespace bake
