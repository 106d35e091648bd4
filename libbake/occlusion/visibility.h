// What a point sees of its hemisphere, and the cone that stands for it.
#pragma once

#include "bake/trace/obstacles.h"

namespace bake {

enum class Falloff { None, Linear, Smooth };

struct VisibilitySettings {
    float maxDistance = 0;  ///< Metres. 0 is a tenth of the diagonal of the surfaces that are baked.
    Falloff falloff = Falloff::Smooth;
    int rays = 32;  ///< For each sample.
};

/// The zeroth and first moments of visibility, in a form that is zero where nothing blocks and can be interpolated
/// across changing normals.
struct VisibilityMoments {
    float blocked = 0;  ///< 1 - m0 / 2 pi.
    Vec3 lean;          ///< m1 / pi, less what an evenly dimmed hemisphere would give.
};

/// The cosine-weighted visibility, which is what ambient occlusion should be.
inline float occlusionOf(const VisibilityMoments& moments, Vec3 normal) {
    return saturate(1 - moments.blocked + dot(moments.lean, normal));
}

/// The cone with the same zeroth and first moments, scaled to give the same ambient occlusion.
/// A fully blocked point has no direction of its own, so it takes `normal` and aperture 0.
VisibilityCone fitCone(const VisibilityMoments& moments, Vec3 normal);

struct VisibilitySample {
    VisibilityMoments moments;
    /// Under 5% of its light got in. A slit at the horizon lets in many rays, but little light.
    bool buried = false;
};

/// Traces hemispheres. Any thread may call it. The scene must outlive it.
class VisibilityTracer {
public:
    VisibilityTracer(const Scene& scene, const VisibilitySettings& settings);

    /// Traces about the triangle's own normal, so that a smooth-shaded surface does not block itself, and turns the
    /// result to the shading normal.
    VisibilitySample trace(const SurfacePoint& point, uint64_t seed) const;

    const Obstacles& obstacles() const { return obstacles_; }
    float maxDistance() const { return maxDistance_; }

private:
    static constexpr size_t kBatch = 32;
    static constexpr uint32_t kShifts = 64;

    /// Adds the share of its rays that hit nothing, weighted by their cosines, to `escaped`.
    VisibilityMoments traceOnce(const SurfacePoint& point, Random& random, float& escaped) const;
    /// Sets how much of each ray gets away, and returns the sum of the cosines of those that hit nothing solid. `local`
    /// has their directions about the normal.
    float traceBatch(std::span<Ray> rays, const Vec3* local, std::span<float, kBatch> visible) const;

    const Scene& scene_;
    Obstacles obstacles_;
    Falloff falloff_;
    float maxDistance_, offset_;
    int rays_;
    std::vector<Vec3> directions_;    ///< Several shifts of a lattice, one after another.
    std::array<Vec3, kShifts> sums_;  ///< Of each shift's directions.
};

}  // namespace bake
