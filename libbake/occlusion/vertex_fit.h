// Finds the cones at vertices whose interpolation best matches what was traced between them.
#pragma once

#include "bake/occlusion/proxy_mesh.h"
#include "bake/occlusion/visibility.h"

namespace bake {

struct FitSample {
    Vec2 barycentrics;
    VisibilityMoments moments;
    float trust = 1;  ///< Multiplies its weight. Never 0, so that it counts where there is nothing else.
};

struct FitSamples {
    std::vector<size_t> firsts;  ///< Where each proxy triangle's samples start, and at the end their count.
    std::vector<FitSample> samples;

    std::span<const FitSample> of(size_t triangle) const {
        return {samples.data() + firsts[triangle], samples.data() + firsts[triangle + 1]};
    }
};

/// One sparse least-squares solve for the moments, with a penalty on jumps of the gradient across edges.
/// refineCones() follows.
std::vector<VisibilityCone> fitVertexCones(const ProxyMesh& mesh, const FitSamples& samples);

}  // namespace bake
