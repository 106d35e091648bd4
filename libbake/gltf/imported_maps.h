// Other formats have a picture each for opacity, metal and roughness, which glTF packs into the channels of two.
#pragma once

#include "bake/gltf/gltf.h"

namespace bake {

/// The keys under which the importer leaves their texture references in a material.
constexpr const char *kOpacityMap = "opacityMap", *kMetalMap = "metalMap", *kRoughnessMap = "roughnessMap";

/// Packs them and removes those keys. An opacity map counts by its alpha if it has any, and otherwise by its grey. It
/// makes a mask if it is mostly all or nothing, and otherwise a blend.
void packImportedMaps(Gltf& gltf, Journal& journal);

}  // namespace bake
