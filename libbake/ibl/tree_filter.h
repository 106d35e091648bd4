// The `tree` method: every source texel is summed, near ones singly and far ones in groups, as an n-body code does.
#pragma once

#include "bake/ibl/light_tree.h"

namespace bake {

/// A cubemap of `size`, each texel the mean over it of `source` blurred by `lobe`. `tree` is built on `source`.
CubeMap filterWithTree(const CubeMap& source, const LightTree& tree, const Lobe& lobe, int size);

}  // namespace bake
