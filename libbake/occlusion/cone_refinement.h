// The shader's formula is not linear in a cone, so cones that fit the moments best do not give the best occlusion.
#pragma once

#include "bake/occlusion/gradient_penalty.h"
#include "bake/occlusion/vertex_fit.h"

namespace bake {

/// What the refinement shares with the linear fit.
struct FitWeights {
    std::span<const float> triangles;  ///< Of one sample in each triangle, before its trust.
    std::span<const float> vertices;   ///< The samples' weight that falls to each vertex. None is 0.
    const GradientPenalty& penalty;
};

/// Changes apertures and scales so that ambientOcclusion() of the interpolated cones fits the samples better.
void refineCones(const ProxyMesh& mesh, const FitSamples& samples, const FitWeights& weights,
                 std::vector<VisibilityCone>& cones);

}  // namespace bake
