// A pyramid over a cubemap, from which a patch of output takes near light in detail and far light in bulk.
#pragma once

#include "bake/ibl/lobe.h"
#include "bake/image/cube_map.h"

namespace bake {

/// A patch of sky, taken as a point.
struct SkyNode {
    Vec3 direction;  ///< Its luminance-weighted centre, so that a sun stays where it is in a node of any size.
    float solidAngle = 0;
    Vec3 energy;  ///< Radiance times solid angle.
};

class LightTree {
public:
    /// `leaves` has a side that is a power of two, at least 16, and must outlive the tree.
    explicit LightTree(const CubeMap& leaves);

    /// Replaces `nodes` with a cut through the tree that is fine enough for `lobe` about every direction within
    /// `radius` radians of `centre`. Nodes that would get no weight are left out.
    void cut(const Lobe& lobe, Vec3 centre, float radius, std::vector<SkyNode>& nodes) const;

    /// The level with faces of `size` nodes, from 4 to half the leaves' side.
    const Cube<SkyNode>& level(int size) const;

private:
    struct Walk;
    SkyNode leaf(CubeTexel texel) const;
    void descend(const Walk& walk, size_t depth, CubeTexel parent) const;

    const CubeMap& leaves_;
    Grid<float> leafAngles_;
    std::vector<Cube<SkyNode>> levels_;  ///< Coarsest first.
};

}  // namespace bake
