// The pictures of a flattened scene's materials.
#pragma once

#include "bake/gltf/flatten.h"
#include "bake/gltf/gltf.h"

namespace bake {

/// Decodes those that `level` asks for. One that is missing or cannot be decoded is a warning and mid grey; as a normal
/// map, an occlusion map or cones it is left empty.
///
/// Specular-glossiness materials become metallic-roughness here, with new images after the document's own.
void decodeMaterialImages(const Gltf& gltf, Images level, Scene& scene, Journal& journal);

}  // namespace bake
