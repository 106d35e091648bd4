// The pages of a lightmap and the places of shared meshes, in a document. docs/formats.md describes the extras.
#pragma once

#include "bake/gltf/document.h"
#include "bake/scene/lightmap_place.h"

namespace bake {

/// For each node, the index of its mesh, or -1.
std::vector<int> meshOfEachNode(const Document& document);

/// setUvs() for TEXCOORD_1, for any layout. The instances of `shared` keep one mesh, and their nodes get their places.
/// Any other primitive gets its page, and one that lies on several becomes a primitive for each.
/// `pages` may be empty if there is only one. The places that an earlier bake wrote are removed.
void setLightmapUvs(Document& document, const Scene& scene, CornerUvs uvs, const TrianglePages& pages,
                    std::span<const SharedMesh> shared);

/// One for each surface of `scene`, which is the document flattened. Throws an Error for a place that is malformed, or
/// whose page is not below `pageCount`.
std::vector<LightmapPlace> readLightmapPlaces(const Document& document, const Scene& scene, int pageCount);

}  // namespace bake
