// The lights of a bake, as the viewer's description has them. They can change while all the rest stays.
#pragma once

#include "bake/format/json.h"
#include "bake/preview/program.h"
#include "bake/preview/shot.h"

namespace bake {

/// How the viewer colours one dynamic layer of the export: by the tint, times the colour of a switch.
struct LayerColor {
    int lightSwitch = -1;  ///< -1 for a layer that the user cannot switch.
    Vec3 tint{1, 1, 1};
};

/// Sets the switches, the layers and the real-time lights of a description. `layers` has an entry for each of the
/// set's lightNames(), and the first `switchCount` of those names are the switches. They start as `shot` has them.
void describeLights(const StageSet& set, const Shot& shot, size_t switchCount, std::span<const LayerColor> layers,
                    Json& description);

/// The same for a set in which each dynamic layer is a switch.
void describeLights(const StageSet& set, const Shot& shot, Json& description);

Json uniformsJson(const Uniforms& uniforms);

}  // namespace bake
