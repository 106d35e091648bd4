// Sampling the GGX lobe, in a frame whose z is the normal.
#pragma once

#include "bake/core/sampling.h"

namespace bake {

/// sqrt(1 + alpha² tan²) of a direction with this cosine. Height-correlated masking is 2 / (smith(v) + smith(l)).
inline float smithRoot(float cosine, float alpha) {
    return std::sqrt(1 + square(alpha) * (1 / square(std::max(cosine, 1e-7f)) - 1));
}

inline float ggxDistribution(Vec3 half, float alpha) {
    return square(alpha) / (kPi * square(square(half.x) + square(half.y) + square(alpha * half.z)));
}

struct GgxSample {
    Vec3 light, half;
    float weight = 0;  ///< f cos / density, Fresnel aside; 0 below the horizon.
};

/// Draws a visible normal from a spherical cap (Dupuy and Benyoub 2023), and mirrors `view` in it.
inline GgxSample sampleGgx(Vec3 view, float alpha, Vec2 u) {
    const Vec3 stretched = normalize({alpha * view.x, alpha * view.y, view.z});
    const Vec3 sum = uniformDirection(u, -stretched.z) + stretched;
    const Vec3 half = normalize({alpha * sum.x, alpha * sum.y, sum.z}), light = half * (2 * dot(view, half)) - view;
    const float atView = smithRoot(view.z, alpha);
    return {light, half, light.z > 0 ? (1 + atView) / (atView + smithRoot(light.z, alpha)) : 0};
}

}  // namespace bake
