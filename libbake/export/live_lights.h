// An engine draws every light that a glTF holds, so one that is also in the lightmap would light the scene twice.
#pragma once

#include "bake/export/master.h"

namespace bake {

enum class MixedLights {
    Live,  ///< The engine draws their direct light, through the shadowmask.
    Baked  ///< Their direct light is in the lightmap: see flatLightmaps().
};

/// Whether the lightmap holds all the light of one of the scene's lights.
bool isInLightmap(const Master& master, const Light& light, MixedLights mixed);

/// Takes those lights out of the document and the scene, and returns how many they were. Their nodes stay.
size_t removeBakedLights(Master& master, MixedLights mixed);

/// Takes the lights off these nodes. Those that no node uses any more go, with their animations.
void removeLights(Document& document, std::span<const uint32_t> nodes);

/// Also those that are hidden, ignored or in another of its scenes.
void removeAllLights(Document& document);

}  // namespace bake
