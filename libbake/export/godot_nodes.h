// Lights and reflection probes as nodes of a Godot 3 scene in its text form. Each is a child of the root.
#pragma once

#include "bake/export/master.h"

namespace bake {

/// The scene's lights, and an extracted sun that no lightmap holds, multiplied by `exposure`.
/// Godot's lamps do not fall off as real ones do, so each of those is a warning.
std::string godotLightNodes(const Master& master, float exposure, Journal& journal);

/// One for each of the bake's local reflections. Godot captures them itself, from the lightmapped scene.
std::string godotProbeNodes(const Master& master);

}  // namespace bake
