// Warns of what will make a bake look wrong, with the node and the mark that mends it.
#pragma once

#include "bake/atlas/layout.h"
#include "bake/image/environment.h"
#include "bake/roles/sides.h"

namespace bake {

/// Lights that reach next to nothing, surfaces that see only back faces, and a scene that seems to be in centimetres.
void diagnoseScene(const Survey& survey, Journal& journal);

/// A node that takes most of the atlas from many others.
void diagnoseAtlas(const Scene& scene, const AtlasLayout& layout, Journal& journal);

/// An environment that is far too dim beside the scene's sun. `strength` is the caller's name for what multiplies it.
void diagnoseSky(const Scene& scene, const Environment& environment, const std::string& strength, Journal& journal);

}  // namespace bake
