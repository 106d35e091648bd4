// Which texels of a lightmap a renderer can read. An export need not keep the others.
#pragma once

#include "bake/export/master.h"

namespace bake {

/// For each page: 1 for a texel that holds any light, and for a black one that a bilinear lookup on a surface, or the
/// bake's padding, reaches. With no scene to tell, all are 1.
std::vector<Grid<uint8_t>> findReadTexels(const Master& master);

}  // namespace bake
