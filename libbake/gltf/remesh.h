// Turns, doubles and splits the triangles of a document, with all that their vertices carry.
#pragma once

#include "bake/gltf/document.h"

namespace bake {

/// The triangles that a surface is to have, wound as its own are. With none, it stays as it is.
struct Remesh {
    /// Further vertices, numbered on from the surface's own. Each lies halfway between two earlier ones.
    std::vector<std::array<uint32_t, 2>> midpoints;
    std::vector<Triangle> single;  ///< These keep their material.
    std::vector<bool> turned;      ///< For each single triangle: its back becomes its front.
    std::vector<Triangle> paired;  ///< These get a one-sided copy of the material, and a second face as their back.

    bool operator==(const Remesh&) const = default;
};

/// Where a surface's triangles went, as places in its node's mesh. The pairs have all their fronts first.
struct RemeshedParts {
    uint32_t single = 0, paired = 0;
};

/// `edits` has one for each surface of `scene`, which is what flatten() gave for the document as it stands. A turned
/// side shows its normal map and its cone as it did from behind. Instances that get the same edits still share a mesh.
std::vector<RemeshedParts> remesh(Document& document, const Scene& scene, std::span<const Remesh> edits);

/// The mesh that a node holds.
size_t meshOf(const Document& document, uint32_t node);

}  // namespace bake
