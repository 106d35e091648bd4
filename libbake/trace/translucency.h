#pragma once

#include "bake/scene/scene.h"

namespace bake {

/// For each surface, whether a part of the light passes through it anywhere. Exporters mark a material as blended for
/// having an alpha channel at all, so this goes by the values.
std::vector<bool> translucentSurfaces(const Scene& scene);

}  // namespace bake
