// The share of a GGX lobe that lies inside a visibility cone, as a 3D table.
#pragma once

#include <vector>

namespace bake {

/// size³ values from 0 to 1. Roughness runs fastest, then 1 - sqrt((1 - cos beta) / 2), where beta lies between the
/// mirror direction and the cone's axis, then aperture. On each axis 0 and 1 fall on the end texels.
///
/// The true share also depends on the normal, so the table is the least-squares fit, through a trilinear fetch, over
/// the views and cones that surfaces tend to have. A closed cone gives 0, and an open sky gives 1 above the horizon.
std::vector<float> fitSpecularOcclusionTable(int size);

}  // namespace bake
