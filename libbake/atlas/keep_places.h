// Gives what has not changed since an earlier bake the place that it had there.
#pragma once

#include "bake/atlas/earlier_triangles.h"
#include "bake/atlas/layout.h"
#include "bake/atlas/pack.h"

namespace bake {

/// A chart that stays where it was.
struct KeptChart {
    int page = 0;
    std::vector<TriangleId> triangles;  ///< Of the present scene.
    std::vector<Vec2> uvs;              ///< Three for each triangle.
};

/// The scene and the earlier atlas must outlive it.
class PlaceKeeper {
public:
    PlaceKeeper(const Scene& scene, const EarlierAtlas& earlier, const Spacing& spacing);

    /// The density that most of the area of `charts` had. None if all of it is new.
    std::optional<float> earlierDensity(std::span<const Chart> charts) const;

    /// Reserves the places of the earlier charts whose triangles are all in `charts` still, at about the same density.
    /// It takes those triangles out of `charts`.
    std::vector<KeptChart> keepCharts(std::vector<Chart>& charts, float texelsPerMetre, PagePacker& pages) const;

    /// The same for instances that shared their mesh before. It sets the mesh's kept sheet, and their kept places.
    void keepInstances(InstancedMesh& mesh, float texelsPerMetre, PagePacker& pages) const;

private:
    /// The TEXCOORD_1 of a triangle of the earlier scene.
    std::array<Vec2, 3> meshUvsOf(TriangleId earlier) const;
    std::array<Vec2, 3> atlasUvsOf(TriangleId earlier) const;
    bool reserve(const KeptChart& chart, PagePacker& pages) const;

    struct EarlierInstance {
        LightmapPlace place;
        CornerUvs uvs;  ///< As a Sheet has them.
    };
    std::optional<EarlierInstance> earlierInstance(const InstancedMesh& mesh,
                                                   const InstancedMesh::Instance& instance) const;

    const Scene& scene_;
    const EarlierAtlas& earlier_;
    Spacing spacing_;
    TriangleMap matches_;
};

}  // namespace bake
