// What the web adapters read from a scene. It is in the extras of materials, which every loader hands on.
#pragma once

#include "bake/export/master.h"

namespace bake {

/// Gives each material its page, the dynamic light that its emission follows, and whether it is drawn, and copies it
/// where surfaces differ in those. `materialPages` is from splitMaterialsByPage(), and empty with no lightmap.
void markMaterialsForWeb(Master& master, std::span<const int> materialPages);

}  // namespace bake
