// A pyramid over a cubemap, from which a patch of output takes near light in detail and far light in bulk.
#pragma once

#include <bit>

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
    static constexpr int kRootSize = 4;

    /// `leaves` has a side that is a power of two, at least 16, and must outlive the tree.
    explicit LightTree(const CubeMap& leaves) : LightTree(&leaves, leaves.size) {}
    /// Over a sky of radiance 1.
    static LightTree white(int size) { return {nullptr, size}; }

    /// Replaces `nodes` with a cut through the tree that is fine enough for Charlie's ring about every direction within
    /// `radius` radians of `centre`. Nodes that would get no weight are left out. For GGX there is SkyDivision.
    void cutForCharlie(float exponent, Vec3 centre, float radius, std::vector<SkyNode>& nodes) const;

    /// A node of the level with faces of `size`, from kRootSize to the leaves' side.
    SkyNode node(CubeTexel texel, int size) const {
        return size == leafSize() ? leaf(texel) : branch(depthOf(size), texel);
    }

    int leafSize() const { return shapes_.width; }

    /// Not for a white tree, which stores no leaves and only one face of each level.
    const CubeMap& leaves() const { return *leaves_; }
    /// The level with faces of `size` nodes, from kRootSize to half the leaves' side. Not for a white tree either.
    const Cube<SkyNode>& level(int size) const { return levels_[depthOf(size)]; }

private:
    LightTree(const CubeMap* leaves, int size);
    static size_t depthOf(int size) { return size_t(std::countr_zero(unsigned(size) / kRootSize)); }

    SkyNode leaf(CubeTexel texel) const {
        const Vec4 shape = shapes_.at(texel.x, texel.y);
        return {cubePoint(texel.face, shape.x, shape.y, shape.z), shape.w,
                (leaves_ != nullptr ? leaves_->at(texel) : Vec3{1, 1, 1}) * shape.w};
    }

    SkyNode branch(size_t depth, CubeTexel texel) const {
        if (leaves_ != nullptr) return levels_[depth].at(texel);
        SkyNode node = levels_[depth].at({0, texel.x, texel.y});
        node.direction = cubePoint(texel.face, -node.direction.z, -node.direction.y, node.direction.x);
        return node;
    }

    class CharlieJudge;
    void descend(const CharlieJudge& judge, size_t depth, CubeTexel parent, std::vector<SkyNode>& nodes) const;

    const CubeMap* leaves_;
    Grid<Vec4> shapes_;  ///< For a leaf of any face: its direction, for cubePoint(), and its solid angle.
    std::vector<Cube<SkyNode>> levels_;  ///< Coarsest first.
};

}  // namespace bake
