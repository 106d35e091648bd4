// The images of a document: which are used, and bringing their files in.
#pragma once

#include <set>

#include "bake/gltf/gltf.h"

namespace bake {

/// What stands for a texture that is missing or cannot be decoded: a linear 0.5, in sRGB. White would let light bounce
/// for ever.
constexpr Rgba8 kMissingTexel{188, 188, 188, 255};

/// Those of the textures that anything names.
std::set<size_t> imagesInUse(const Gltf& gltf);

/// Puts one pixel in an image's place, so that the others keep their numbers.
void blankImage(Gltf& gltf, size_t index);

/// Moves each image into the buffer, as PNG if glTF does not allow its format. One that is missing keeps its URI, and a
/// file that nothing uses is not read. `root` is as in ReadSettings.
void embedImages(Gltf& gltf, const Path& root, Journal& journal);

}  // namespace bake
