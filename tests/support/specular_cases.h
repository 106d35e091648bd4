// The true specular occlusion of random views and cones, as bake-specocc-lut's table is defined.
#pragma once

#include <vector>

#include "bake/core/ggx.h"

namespace bake::test {

struct SpecularCase {
    float roughness, cosBeta, aperture, share;
};

/// Draws half vectors from the whole distribution, not from the visible normals as the baker does.
inline std::vector<SpecularCase> specularCases(size_t count) {
    Random random(7);
    std::vector<SpecularCase> cases(count);
    for (SpecularCase& c : cases) {
        const Vec3 view = directionAt(std::sqrt(random.uniform()), 0);
        c.roughness = random.uniform(0.089f, 1);
        c.aperture = random.uniform();
        const Vec3 axis = directionAt(std::cos(random.uniform() * (1 - c.aperture) * kPi / 2), random.uniform());
        const float alpha = square(c.roughness), rim = std::cos(c.aperture * kPi / 2);
        float inside = 0, total = 1e-20f;
        for (uint32_t i = 0; i < 610; ++i) {
            const Vec2 u = latticePoint(i, 610);
            const Vec3 half = directionAt(std::sqrt((1 - u.x) / (1 + (square(alpha) - 1) * u.x)), u.y),
                       light = half * (2 * dot(view, half)) - view;
            const float weight =
                light.z > 0 ? dot(view, half) / half.z / (smithRoot(view.z, alpha) + smithRoot(light.z, alpha)) : 0;
            total += weight;
            inside += dot(light, axis) > rim ? weight : 0;
        }
        c.cosBeta = view.z * axis.z - view.x * axis.x;
        c.share = inside / total;
    }
    return cases;
}

}  // namespace bake::test
