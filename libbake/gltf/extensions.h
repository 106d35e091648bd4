// Which of glTF's extensions are read.
#pragma once

#include "bake/gltf/gltf.h"

namespace bake {

/// Warns of each that is not, if the file requires it or if it changes the light, and of a version past 2.0.
void warnOfUnreadExtensions(const Gltf& gltf, Journal& journal);

/// Warns of the materials' extensions that change no bake, but that a picture would show.
void warnOfUndrawnExtensions(const Gltf& gltf, Journal& journal);

}  // namespace bake
