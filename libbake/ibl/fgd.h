// The second half of the split sum: how much light each lobe reflects.
#pragma once

#include "bake/image/image.h"

namespace bake {

/// Columns are n.v and rows are perceptual roughness, both at texel centres. Under GGX with height-correlated masking,
/// specular = F0 * x + F90 * y; z is the albedo of Charlie sheen.
Image bakeFgdTable(int size);

}  // namespace bake
