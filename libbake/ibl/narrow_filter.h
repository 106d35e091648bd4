// The `tree` method for a GGX lobe that is narrower than the texels that it is averaged over.
#pragma once

#include "bake/ibl/light_tree.h"

namespace bake {

/// The sides of the grids that blurNarrowly() works between. All are powers of two.
struct NarrowGrids {
    int size = 0;     ///< Of the result.
    int samples = 0;  ///< Of the directions whose mean makes a texel. They must be close enough to resolve the lobe.
};

/// Whether blurNarrowly() is accurate for these grids over leaves of `sourceSize`, and faster than a sum for each
/// sample.
bool suitsNarrowBlur(NarrowGrids grids, int sourceSize);

/// Each texel is the mean over its samples of the leaves of `sky`, blurred by GGX. `white` has leaves of the same size.
CubeMap blurNarrowly(const LightTree& sky, const LightTree& white, float alpha, NarrowGrids grids);

}  // namespace bake
