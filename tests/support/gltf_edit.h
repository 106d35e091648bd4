// Looking into glTF documents.
#pragma once

#include "bake/gltf/flatten.h"
#include "bake/gltf/gltf.h"
#include "support/fixtures.h"

namespace bake::test {

inline Json& firstPrimitive(Document& document) {
    return document.gltf().json.at("meshes").at(0).at("primitives").at(0);
}

inline Document documentOf(Surface surface) {
    Scene scene;
    addSurface(scene, std::move(surface), grey());
    return toDocument(scene);
}

/// Through the bytes of a .glb file.
inline Document reloaded(const Document& document) {
    Journal journal;
    return parseGltf(encodeGlb(document), "scene.glb", journal);
}

inline Scene sceneOf(const Document& document) {
    Journal journal;
    return flatten(document, Images::All, journal);
}

/// The position of each corner of each triangle.
inline std::vector<Vec3> cornersOf(const Scene& scene) {
    std::vector<Vec3> corners;
    for (const Surface& surface : scene.surfaces) {
        for (size_t corner = 0; corner < 3 * surface.triangles.size(); ++corner)
            corners.push_back(surface.positions[surface.triangles[corner / 3][corner % 3]]);
    }
    return corners;
}

}  // namespace bake::test
