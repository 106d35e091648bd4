// The layers of a bake, and their record in its scene.
#pragma once

#include "bake/gltf/document.h"
#include "bake/light/layers.h"

namespace bake {

/// Says in the document's extras how each light was baked, so that no engine lights it twice.
void recordLayers(Document& document, const Scene& scene, const LightLayers& layers);

}  // namespace bake
