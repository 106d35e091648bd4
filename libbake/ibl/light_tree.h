// A pyramid over a cubemap, from which a patch of output takes near light in detail and far light in bulk.
#pragma once

#include "bake/ibl/lobe.h"
#include "bake/image/cube_map.h"

namespace bake {

/// A patch of sky, taken as a point with a spread.
struct SkyNode {
    Vec3 direction;  ///< Its luminance-weighted centre, so that a sun stays where it is in a node of any size.
    float solidAngle = 0;
    Vec3 energy;         ///< Radiance times solid angle.
    float variance = 0;  ///< Of its light about `direction`, along one axis, in radians squared. 0 for a leaf.
};

class LightTree {
public:
    /// `leaves` has a side that is a power of two, at least 16, and must outlive the tree.
    explicit LightTree(const CubeMap& leaves) : LightTree(&leaves, leaves.size) {}
    /// Over a sky of radiance 1.
    static LightTree white(int size) { return {nullptr, size}; }

    /// Replaces `nodes` with a cut through the tree that is fine enough for `lobe` about every direction within
    /// `radius` radians of `centre`. Nodes that would get no weight are left out.
    void cut(const Lobe& lobe, Vec3 centre, float radius, std::vector<SkyNode>& nodes) const;

    /// The level with faces of `size` nodes, from 4 to half the leaves' side.
    const Cube<SkyNode>& level(int size) const;

private:
    LightTree(const CubeMap* leaves, int size);
    SkyNode leaf(CubeTexel texel) const;
    template <class Judge>
    void descend(const Judge& judge, size_t depth, CubeTexel parent, std::vector<SkyNode>& nodes) const;

    const CubeMap* leaves_;
    Grid<Vec4> shapes_;  ///< For a leaf of any face: its direction, for cubePoint(), and its solid angle.
    std::vector<Cube<SkyNode>> levels_;  ///< Coarsest first.
};

}  // namespace bake
