// How a material passes light on to other surfaces.
#pragma once

#include "bake/scene/surface_point.h"

namespace bake {

/// How far a material bounces light by its BRDF, and not as chalk of its base colour does. A wholly rough surface is
/// chalk, as level designers expect of a grey box; from a roughness of 0.7 down, nothing of that is left.
inline float glossOf(float roughness) { return saturate((1 - roughness) / 0.3f); }

struct BounceResponse {
    Vec3 diffuse;         ///< The share that goes every way alike.
    Vec3 mirrored;        ///< The share that a polished metal sends about the mirror direction, ...
    float roughness = 1;  ///< ... as widely as this.
};

BounceResponse bounceResponseAt(const Scene& scene, const SurfacePoint& point);

}  // namespace bake
