// With no other environment, a glowing backdrop is the sky.
#pragma once

#include <optional>

#include "bake/image/image.h"
#include "bake/scene/scene.h"

namespace bake {

struct BackdropSky {
    Image equirect;        ///< In nits, as seen from the middle of the scene.
    uint32_t surface = 0;  ///< The backdrop that gives most of it. The sky switches with that one's glow.
};

/// None unless a backdrop glows.
std::optional<BackdropSky> skyOfBackdrops(const Scene& scene);

}  // namespace bake
