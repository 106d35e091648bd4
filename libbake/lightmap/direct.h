// The light that comes straight from punctual lights and the sun.
#pragma once

#include "bake/lightmap/lighting.h"

namespace bake {

/// What one layer gives one patch, as irradiance / pi.
struct PatchLight {
    Vec3 sharp;                  ///< Free of noise, and never filtered.
    std::array<Vec3, 2> halves;  ///< Two independent estimates of the rest. Their difference shows its noise.

    Vec3 total() const { return sharp + (halves[0] + halves[1]) * 0.5f; }
};

enum class DirectUse {
    /// Leaves out real-time lights. Four of a texel's points are tried, and the others only where those disagree.
    Texels,
    /// Every light, at every point.
    Bounces
};

/// Adds to `light`, which has an entry for each layer of each patch. Patches should lie close together.
void addDirectLight(const Lighting& lighting, std::span<const Patch> patches, DirectUse use, uint64_t seed,
                    std::span<PatchLight> light);

/// A ray to a point of the light's disc, as `origin` sees it.
Ray shadowRay(const PunctualLight& light, const Incidence& incidence, Vec3 origin, Vec2 u);

}  // namespace bake
