// The tree of a glTF document's nodes.
#pragma once

#include "bake/gltf/gltf.h"

namespace bake {

/// The parent of each node, or -1. Throws an Error for a node with two parents, a cycle, or nesting past the limit.
std::vector<int> parentsOf(const Gltf& gltf);

/// The further levels of detail that MSFT_lod gives a node, from the finest.
std::vector<uint32_t> coarserLevelsOf(const Gltf& gltf, uint32_t node);

/// The nodes of the default scene, each after its parent, and their levels of detail, each after its level 0.
std::vector<uint32_t> nodesInScene(const Gltf& gltf);

/// Throws an Error if the default scene, with its GPU instances, is past the limit on triangles.
void requireTriangleLimit(const Gltf& gltf);

/// Replaces EXT_mesh_gpu_instancing with a child node for each instance.
void expandGpuInstances(Gltf& gltf);

}  // namespace bake
