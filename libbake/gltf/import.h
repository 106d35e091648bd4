// Scenes that are not glTF.
#pragma once

#include "bake/gltf/document.h"

namespace bake {

/// Converts a file with Assimp, to metres with +Y up. Textures in other files stay URIs. `root` is as in
/// ReadSettings.
///
/// Assimp can crash on a damaged file, so it runs in a child process, and a crash becomes an Error.
Bytes importAsGlb(const Path& path, const Path& root, Journal& journal);

/// Replaces each image that could not be embedded with one grey or flat pixel, so that the result needs no other file.
void dropMissingImages(Document& document);

}  // namespace bake
