// Lifting the sun out of a sky, for a game that draws it as a directional light.
#pragma once

#include <optional>

#include "bake/image/image.h"

namespace bake {

struct Sun {
    Vec3 direction;    ///< Towards the sun.
    Vec3 illuminance;  ///< In lux, on a surface that faces it.
    float angularRadius = 0;
};

/// Lowers the brightest spot of an equirect to the sky around it, and returns what it took: no energy is lost.
/// Leaves the sky alone, and returns nothing, if no small spot stands out.
std::optional<Sun> liftSun(Image& equirect);

}  // namespace bake
