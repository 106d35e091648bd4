// Draco rounds vertices, and hides them from the validator. Once they are decoded, it refuses them.
#pragma once

#include "bake/gltf/document.h"

namespace bake {

class Json;

/// Gives normals and tangents a length of 1, and each vertex's skin weights a sum of 1. Attributes that have that
/// already, or are not floats, stay as they are. A direction of no length becomes any direction.
void renormaliseVertices(Document& document);

/// The same for one primitive of `gltf`.
void renormaliseVertices(Gltf& gltf, Json& primitive);

}  // namespace bake
