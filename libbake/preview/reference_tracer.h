// The path tracer that judges the bakes and the shaders. It shares no light transport with them.
#pragma once

#include "bake/preview/reference_lights.h"

namespace bake {

/// Unbiased, and the same for every thread count. Back faces of single-sided materials block light, and neither reflect
/// nor emit any. The set must outlive it.
///
/// The views "diffuse" and "lightmap" take every surface as a lightmap does: Lambertian, with its base colour. The
/// others use the shaders' BRDF.
class ReferenceTracer {
public:
    ReferenceTracer(const StageSet& set, const Shot& shot);

    /// In nits. As a rasteriser does, the camera sees through back faces, and does not see punctual lights.
    Image render(int samples, Journal& journal) const;

    /// Irradiance / pi at a point just off a surface, or in free space: what a texel or a probe should hold.
    Vec3 irradiance(Vec3 position, Vec3 normal, int samples) const;

private:
    struct Bounce;
    Bounce bounceAt(const Hit& hit, Vec3 view) const;
    Vec3 lightFrom(Bounce bounce, Vec2 u, Random& random) const;
    Vec3 seenAlong(Ray ray, Vec2 u, Random& random) const;
    /// The first surface that the ray does not pass through. What it passes tints `weight`.
    Hit follow(Ray ray, bool throughBacks, Vec3& weight, Random& random) const;

    const Scene& scene_;
    Shot shot_;
    Tracer tracer_;
    ReferenceLights lights_;
    Image fgd_;
};

}  // namespace bake
