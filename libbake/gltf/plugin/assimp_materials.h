#pragma once

#include "bake/gltf/gltf.h"

struct aiScene;

namespace bake {

/// Adds the scene's materials in their order, as metallic-roughness, with their textures.
void addAssimpMaterials(const aiScene& scene, Gltf& gltf);

}  // namespace bake
