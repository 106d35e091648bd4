// Godot 3 reflects its sky in every surface that no probe covers, whatever stands in between, and lights a metal by
// nothing else. A cellar would shine as if it were open to the sky. So some materials are drawn matte: they reflect
// nothing, and all of their colour takes the lightmap.
#pragma once

#include "bake/export/flat_light.h"

namespace bake {

/// For each material of the master's scene, whether to draw it matte. None is if the bake has local reflections.
/// Otherwise those are that lie largely out of the sky's sight, and with no sky all that have a lightmap.
std::vector<bool> chooseMatteMaterials(const Master& master, const AtlasLayout& layout, const FlatLight& light);

}  // namespace bake
