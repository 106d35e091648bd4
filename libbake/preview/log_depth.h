// A camera's depths, for scenes of any scale.
#pragma once

#include "bake/runtime/frustum.h"

namespace bake {

/// Depth is logarithmic, over this many octaves: from 100 km down to 1.5 micrometres, say. 24 bits then tell apart
/// depths that differ by 36 ln 2 / 2^24, or 1.5 parts in a million, at every distance. The viewer has the same number.
constexpr int kDepthOctaves = 36;

/// Past everything within `bounds`.
float farthestDepth(const Frustum& camera, const Box& bounds);

/// For the shaders' LOG_DEPTH if the camera is a perspective one. Its own depths are not used.
Mat4 clipFromWorld(Frustum camera, float farthest);

}  // namespace bake
