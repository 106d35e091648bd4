#pragma once

#include "bake/scene/surface_point.h"

namespace bake {

/// For each surface, whether a part of the light passes through it anywhere. Exporters mark a material as blended for
/// having an alpha channel at all, so this goes by the values.
std::vector<bool> translucentSurfaces(const Scene& scene);

/// Alpha covers nothing there, so rays pass.
inline bool isInHole(const Scene& scene, const SurfacePoint& point) { return coverageAt(scene, point) == 0; }

}  // namespace bake
