#pragma once

#include "bake/pipeline/difference.h"
#include "bake/scene/scene.h"

namespace bake {

/// Corner by corner: positions against their surface's size, lightmap coordinates, cones by angle and by occlusion;
/// then materials, images and lights.
Difference compareScenes(const Scene& before, const Scene& after);

}  // namespace bake
