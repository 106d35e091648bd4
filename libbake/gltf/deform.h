// Morph targets and skins, in the pose that the file leaves them in.
#pragma once

#include <Eigen/Geometry>

#include "bake/gltf/gltf.h"

namespace bake {

/// Adds the primitive's targets by the node's weights, or else by its mesh's. `surface` is in the mesh's own space.
void applyMorphWeights(const Gltf& gltf, const Json& node, const Json& primitive, Surface& surface);

/// Only its joints place a skinned mesh; the transform of its own node does not count.
class Skin {
public:
    /// `worldFromNode` has an entry for each of the document's nodes.
    Skin(const Gltf& gltf, const Json& skin, std::span<const Eigen::Affine3d> worldFromNode);

    /// Where the first joint puts the mesh. If the joints stand as they were bound, every joint puts it there.
    const Eigen::Affine3d& worldFromMesh() const { return worldFromMesh_; }

    /// Moves the vertices, within the mesh's own space, by what their joints do beyond that.
    void pose(const Gltf& gltf, const Json& primitive, Surface& surface) const;

private:
    Eigen::Affine3d worldFromMesh_ = Eigen::Affine3d::Identity();
    std::vector<Eigen::Matrix<double, 3, 4>> beyond_;  ///< For each joint.
};

}  // namespace bake
