// The flags of every tool that reads an environment.
#pragma once

#include "bake/image/environment_file.h"
#include "common/flags.h"

namespace bake {

inline void declareEnvironmentFlags(Flags& flags, EnvironmentSettings& settings) {
    flags.number("--rotate", "DEGREES", settings.rotateDegrees, -3600.0f, 3600.0f,
                 "Turn the environment counter-clockwise, as seen from +Y.");
    flags.number("--env-strength", "FACTOR", settings.strength, 0.0f, 1e9f, "Multiplies the environment's light.");
    flags.toggle("--mirror", settings.mirror, "Negate the environment's X, before turning it.");
    flags.choice("--layout", settings.layout,
                 {{"auto", PictureLayout::Auto}, {"equirect", PictureLayout::Equirect}, {"cube", PictureLayout::Cube}},
                 "How the environment's picture is laid out. auto goes by its shape and its edges; cube trusts the "
                 "faces' order.");
}

}  // namespace bake
