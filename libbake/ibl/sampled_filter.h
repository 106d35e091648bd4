// The `mis` method. It shares no approximation with the tree, and so cross-checks it.
#pragma once

#include "bake/ibl/lobe.h"
#include "bake/image/cube_map.h"

namespace bake {

struct SamplingSettings {
    int samples =
        256;  ///< Of the lobe and of the sky, for each texel at the lowest roughness; rougher lobes take more.
    /// Turns the pattern by blue noise from texel to texel. Without it the error is the same in neighbouring texels,
    /// and jumps where the tangent frame flips, which draws a line across the +X and -X faces.
    bool turnFrames = true;
};

/// A cubemap of `size`, each texel an estimate of the mean over it of `source` blurred by `lobe`.
CubeMap filterBySampling(const CubeMap& source, const Lobe& lobe, int size, const SamplingSettings& settings);

}  // namespace bake
