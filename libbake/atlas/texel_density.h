// How fine a finished layout is.
#pragma once

#include "bake/atlas/layout.h"

namespace bake {

/// The median, by area in the world, of the texels per metre that the surfaces of the scene's detail got. Those that
/// are meant to get fewer are no part of it, unless all are. 0 if nothing has texels.
double medianTexelsPerMetre(const Scene& scene, const AtlasLayout& layout);

}  // namespace bake
