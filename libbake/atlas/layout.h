// Gives every lit triangle of a scene its own place in a square lightmap, or in several pages of one.
#pragma once

#include "bake/atlas/tile_grid.h"
#include "bake/core/journal.h"
#include "bake/scene/lightmap_place.h"

namespace bake {

enum class UvMode {
    Auto,     ///< Keeps TEXCOORD_1 if it is a sound atlas, repacks what is sound for one mesh, and generates the rest.
    Keep,     ///< TEXCOORD_1 is the finished atlas.
    Generate  ///< Unwraps and packs everything.
};

/// The result of an earlier bake, whose charts are to keep their places.
struct EarlierAtlas {
    Scene scene;                        ///< With its TEXCOORD_1.
    std::vector<LightmapPlace> places;  ///< For each surface.
    int size = 0;
    int pageCount = 1;
    int padding = 0;
};

struct LayoutSettings {
    UvMode mode = UvMode::Auto;
    int size = 512;            ///< The side of the atlas, in texels.
    float texelsPerMetre = 0;  ///< If above 0, it decides the side and `size` is not used.
    bool mayGrow = false;      ///< Doubles `size`, with a warning, while the charts do not fit or are mostly padding.
    int blockSize = 1;         ///< No two packed charts share a block of this side: 4 for ASTC 4x4.
    int pageSize = 0;          ///< If above 0, there are as many pages of this side as `texelsPerMetre` takes.
    int padding = 0;           ///< Texels that are left to each chart on every side of its footprint.
    /// Empty, or each node's mesh, with -1 for none. Nodes with the same mesh then share their coordinates.
    std::vector<int> meshOfNode;
    const EarlierAtlas* earlier = nullptr;
};

struct AtlasLayout {
    int size = 0;   ///< The side of a page.
    CornerUvs uvs;  ///< On each triangle's page; also for the instances of shared meshes.
    int pageCount = 1;
    TrianglePages pages;  ///< May be empty if there is one page.
    std::vector<SharedMesh> sharedMeshes;
    int padding = 0;

    int pageOf(size_t surface, size_t triangle) const { return pageCount > 1 ? pages[surface][triangle] : 0; }
    TileGrid grid() const { return {size, pageCount}; }
};

/// The layout depends on geometry, marks and settings alone: not on lights, materials or threads.
///
/// A chart's footprint is every texel that a bilinear lookup inside it gives weight to. No two footprints share a
/// texel, unless TEXCOORD_1 is kept with a warning, and none that is packed here leaves the atlas. Surfaces that are
/// ignored or only occlude get no UVs.
/// A surface lies on one page if it fits one.
/// The corners of a triangle with no area lie on some chart, and enclose nothing.
///
/// Throws an Error if the charts do not fit, with the size that would hold them.
AtlasLayout layOutAtlas(const Scene& scene, const LayoutSettings& settings, Journal& journal);

}  // namespace bake
