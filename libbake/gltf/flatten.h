#pragma once

#include "bake/gltf/document.h"

namespace bake {

/// Which images a caller needs. Each level includes those before it; the other images are left empty.
enum class Images {
    None,
    Coverage,  ///< Those that decide where a ray passes: alpha and transmission.
    Diffuse,   ///< Those that decide how light bounces: base colour, metal, roughness and emission.
    All
};

/// The document's default scene in world space. Meshes take their joints' pose and their default morph weights.
///
/// Scene::nodes, materials and images match the document's, index for index; one more material at the end serves
/// primitives that have none. Lights that are hidden or marked `ignore` are left out. An image that cannot be decoded
/// is a warning and stays empty. A scene with no triangles is not an error here.
Scene flatten(const Document& document, Images images, Journal& journal);

/// readDocument and flatten, for a caller that writes no scene.
Scene readScene(const Path& path, Images images, Journal& journal);

/// Throws an Error that names `path` unless `scene` has a triangle to bake.
void requireTriangles(const Scene& scene, const Path& path);

}  // namespace bake
