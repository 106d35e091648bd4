// Packs charts by their real shapes, and the instances of shared meshes as rectangles.
#pragma once

#include "bake/atlas/instanced_mesh.h"
#include "bake/atlas/page_packer.h"

namespace bake {

/// What is to be packed. Instances with a kept place need none.
struct Cargo {
    const Scene& scene;
    std::span<const Chart> charts;
    std::span<const InstancedMesh> meshes;
    Spacing spacing;

    /// With those of every instance.
    size_t chartCount() const;
};

struct Packing {
    int size = 0;
    float texelsPerMetre = 0;
    int pageCount = 1;
    std::vector<Placement> placements;               ///< One for each chart.
    std::vector<int> pages;                          ///< One for each chart.
    std::vector<Sheet> sheets;                       ///< One for each mesh.
    std::vector<std::vector<LightmapPlace>> places;  ///< For each mesh, one for each instance.
};

/// The densest packing that it finds in an atlas of `size`. None if the charts do not fit at their smallest.
std::optional<Packing> packInto(const Cargo& cargo, int size);

/// The smallest atlas that it finds for a density; its side is a multiple of 4. None if that is past the limit.
std::optional<Packing> packAtDensity(const Cargo& cargo, float texelsPerMetre);

/// Into the room that `pages` has left or may add. Their side is `size` texels. None if that is not enough.
std::optional<Packing> packOnPages(const Cargo& cargo, float texelsPerMetre, int size, PagePacker pages);

/// The mesh's kept sheet, or else its charts in the smallest rectangle that it finds. If that is past the limit on
/// atlases, so are the extents, and there are no UVs.
Sheet sheetOf(const Scene& scene, const InstancedMesh& mesh, float texelsPerMetre, Spacing spacing);

/// How many charts an atlas holds, if each is as small as it can be.
size_t mostCharts(int size, const Spacing& spacing);

/// The smallest power of two in which the charts fit at all.
int leastAtlasSize(size_t charts, const Spacing& spacing);

}  // namespace bake
