// The record of mixed lights in a baked scene. docs/formats.md describes it.
#pragma once

#include <map>

#include "bake/format/shadowmask.h"
#include "bake/gltf/document.h"

namespace bake {

/// `scene` is the document flattened, and the box is in its coordinates.
void recordMaskedLight(Document& document, const Scene& scene, uint32_t node, const MaskedLight& mask);

/// By node. Throws an Error for a record that is malformed.
std::map<uint32_t, MaskedLight> readMaskedLights(const Document& document, const Scene& scene);

}  // namespace bake
