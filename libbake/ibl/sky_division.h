// Which of the tree's nodes stand for the sky in the GGX sums of one tile. That is decided by shapes alone, so one
// division serves every tile that the cube's symmetries make of the first.
#pragma once

#include "bake/ibl/cube_symmetry.h"
#include "bake/ibl/kernels.h"

namespace bake {

/// A tile is named by its place in a cubemap that has one texel for each tile.
inline CubeTexel texelOfTile(CubeTexel tile, int lane) {
    return {tile.face, tile.x * kKernelTileSide + lane % kKernelTileSide,
            tile.y * kKernelTileSide + lane / kKernelTileSide};
}

/// One tile of each shape, for faces of `size` texels. `size` is at least two tiles.
std::vector<CubeTexel> unlikeTiles(int size);

/// The symmetries that take one of unlikeTiles() to each tile of its shape, once. The first leaves it where it is.
std::span<const CubeSymmetry> symmetriesOf(CubeTexel tile);

TileVectors moved(const TileVectors& vectors, const CubeSymmetry& symmetry);

/// Sets `values` to what `cube` holds where `texels` land.
template <class Value>
void gather(const Cube<Value>& cube, std::span<const CubeTexel> texels, const CubeSymmetry& symmetry, Value* values) {
    const CubeSymmetry::Indices indexOf = symmetry.indices(cube.size);
    const Value* stored = cube.texels.data();
    for (size_t i = 0; i < texels.size(); ++i) values[i] = stored[indexOf(texels[i])];
}

/// Sets the texels where `tile` lands to `sums` over the first channel of `totals`.
void storeTile(const TileVectors& sums, const TileVectors& totals, CubeTexel tile, const CubeSymmetry& symmetry,
               CubeMap& cube);

struct DivisionRule {
    float alpha = 1;
    float largestSide = INFINITY;  ///< Of a node, in radians.
    int finestSize = 0;            ///< Of the levels that give nodes: at most half the leaves' side.
};

/// The sky above the horizon of any of a tile's directions, as far nodes and near leaves.
class SkyDivision {
public:
    SkyDivision(const LightTree& white, const DivisionRule& rule, const TileVectors& directions);

    /// The leaves under nodes that are too near, even at the finest size.
    std::span<const CubeTexel> near() const { return near_; }

    /// The far nodes of the white sky.
    std::span<const SkyNode> whiteNodes() const { return whiteNodes_; }

    /// Replaces `nodes` with the far nodes of the tile that `symmetry` makes of this one.
    void gatherFar(const LightTree& sky, const CubeSymmetry& symmetry, std::vector<SkyNode>& nodes) const;

private:
    struct Level {
        int size;
        std::vector<CubeTexel> texels;
    };

    std::vector<Level> far_;
    std::vector<SkyNode> whiteNodes_;
    std::vector<CubeTexel> near_;
};

}  // namespace bake
