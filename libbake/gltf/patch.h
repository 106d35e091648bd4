// Writes what a bake found into the document that it came from.
//
// `scene` is always what flatten() gave for the document as it stands. After a call that splits vertices it no longer
// is: flatten again before another call that takes a scene.
#pragma once

#include "bake/gltf/document.h"

namespace bake {

/// Gives flat normals to each primitive that has none, splitting the vertices that faces of different slope share.
void addMissingNormals(Document& document);

/// Generates TANGENT, along the normal map's u, for each primitive that has normals and no tangents.
void addMissingTangents(Document& document);

/// Makes `uvs` the TEXCOORD_`set` of each surface that has any.
///
/// Each instance gets a mesh of its own. A vertex whose corners differ is split, with all its attributes and morph
/// targets; a primitive with no such vertex keeps its vertices and indices. Lower sets are added where they are
/// missing, and textures that used a replaced set move to a new one.
void setUvs(Document& document, const Scene& scene, const CornerUvs& uvs, size_t set);

/// Whether `uvs` are just what the surfaces have in that set.
bool hasUvs(const Scene& scene, const CornerUvs& uvs, size_t set);

/// Sets `extras.bake` on a light's node.
void recordLightMode(Document& document, uint32_t node, LightMode mode);

/// Set `extras.bake_layer`, which flatten() reads into Node::layer and Material::layer.
void recordNodeLayer(Document& document, uint32_t node, const std::string& layer);
void recordMaterialLayer(Document& document, uint32_t material, const std::string& layer);
/// Removes the layers that an earlier bake recorded.
void forgetLayers(Document& document);

}  // namespace bake
