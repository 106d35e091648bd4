// What a glTF needs so that gltfpack and glTF Transform, at their defaults, leave the lightmap's coordinates usable.
#pragma once

#include "bake/gltf/document.h"

namespace bake {

/// An optimiser numbers anew the sets of coordinates that a material names, so TEXCOORD_1 stays what it is only if
/// TEXCOORD_0 is named too. Each material on a page that has no map of metal and roughness gets one there, which
/// changes nothing. `materialPages` is from splitMaterialsByPage(), and the materials already name TEXCOORD_1.
void nameFirstUvSet(Document& document, std::span<const int> materialPages);

/// gltfpack spreads 12 bits over the range of all of a material's sets together, so a texture that repeats thirty times
/// leaves the lightmap 7 bits. This brings such sets into the unit square, and gives their textures the transform back.
/// Returns how many materials needed that and could not have it, as their coordinates are animated or have variants.
size_t shrinkTiledUvSets(Document& document, std::span<const int> materialPages, int atlasSide);

}  // namespace bake
