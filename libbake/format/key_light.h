// A baked light that things which move evaluate for themselves, since a grid of probes cannot follow its edges.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "bake/format/vector.h"

namespace bake {

/// What gets along one ray from the light: everything up to `near`, `share` of it from there to `far`, and nothing
/// beyond. The middle part stands for tinted glass, and for the soft edge of a shade.
struct ShadowTexel {
    uint16_t near = 0, far = 0;      ///< In 65535ths of KeyLight::depth.
    std::array<uint8_t, 4> share{};  ///< Linear RGB; the fourth byte is 0.
};

struct KeyLight {
    uint32_t layer = 0;  ///< 0 is the static one, and i + 1 is dynamic light i.
    Vec3 intensity;      ///< Candela, or lux if it is directional.
    Vec3 position;       ///< Of a lamp; or the centre of a directional light's map, where depth is 0.
    Vec3 direction;      ///< Along which the light travels.
    Vec3 right, up;      ///< From the centre of a directional light's map to its edges. Zero for a lamp.
    /// A lamp's falloff is the square of saturate(cosine * coneScale + coneOffset).
    float coneScale = 0, coneOffset = 1, inverseRange = 0;
    float depth = 1;
    int size = 0;
    std::vector<ShadowTexel> shadows;  ///< size² of them, by rows. A lamp's are laid out by encodeOctahedral().

    bool directional() const { return right != Vec3{}; }
};

struct KeyLightSample {
    Vec3 toLight, illuminance;
};

/// The mean light in a ball.
KeyLightSample sampleKeyLight(const KeyLight& light, Vec3 centre, float radius);

}  // namespace bake
