// glTF's punctual lights, as a point in space receives them.
#pragma once

#include "bake/scene/scene.h"

namespace bake {

struct Incidence {
    Vec3 direction;  ///< Towards the light.
    float distance;
    float strength;  ///< Times Light::intensity, it is the illuminance on a surface that faces the light.
};

/// A light with its cone worked out.
class PunctualLight : public Light {
public:
    explicit PunctualLight(const Light& light) : Light(light) {
        if (type != LightType::Spot) return;
        coneScale = 1 / std::max(std::cos(innerConeAngle) - std::cos(outerConeAngle), 1e-3f);
        coneOffset = -std::cos(outerConeAngle) * coneScale;
    }

    Incidence at(Vec3 point) const {
        if (type == LightType::Directional) return {-direction, INFINITY, 1};
        const Vec3 toLight = position - point;
        const float squared = std::max(dot(toLight, toLight), 1e-12f), distance = std::sqrt(squared),
                    inverse = 1 / distance;
        const float cone = saturate(coneOffset - dot(toLight, direction) * inverse * coneScale);
        const float window = range < INFINITY ? saturate(1 - square(squared / square(range))) : 1;
        return {toLight * inverse, distance,
                square(cone) * window * (distance > radius ? square(inverse) : 1 / square(radius))};
    }

    /// The cone's falloff is the square of saturate(cosine * coneScale + coneOffset).
    float coneScale = 0, coneOffset = 1;
};

}  // namespace bake
