// Meshes whose instances share one layout: each takes a rectangle of the atlas, into which the same sheet is scaled.
#pragma once

#include <optional>

#include "bake/atlas/chart.h"
#include "bake/scene/lightmap_place.h"

namespace bake {

/// In texels.
struct Extent {
    int width = 0, height = 0;
};

/// A mesh's charts, packed into the unit square.
struct Sheet {
    CornerUvs uvs;                ///< For each of InstancedMesh::surfaces.
    std::vector<Extent> extents;  ///< For each instance: a rectangle in which the charts keep their spacing.
};

struct InstancedMesh {
    struct Instance {
        uint32_t node = 0;
        std::vector<uint32_t> surfaces;  ///< The lit ones, in the order of the mesh's primitives.
        float size = 1;                  ///< What the charts' lengths are multiplied by for it; at least 1.
        std::optional<LightmapPlace> keptPlace;
    };

    std::vector<uint32_t> surfaces;  ///< Of the instance whose charts stand for all.
    std::vector<Chart> charts;
    std::vector<Instance> instances;
    std::optional<Sheet> keptSheet;  ///< From an earlier bake. It is used in place of the charts.
};

/// The meshes that more than one lit node uses. `charts` are those of every instance. Each chart of the result is as
/// dense, for the size of the mesh, as the instance that needs the most has it.
std::vector<InstancedMesh> findInstancedMeshes(const Scene& scene, std::span<const Chart> charts,
                                               std::span<const int> meshOfNode);

/// Takes out the charts that belong to an instance of one of `meshes`.
void removeChartsOf(std::span<const InstancedMesh> meshes, std::vector<Chart>& charts);

/// The corner UVs of one instance of a primitive, in the order that another instance has its corners.
std::vector<Vec2> inCornerOrderOf(const Surface& to, const Surface& from, std::vector<Vec2> uvs);

}  // namespace bake
