// What a glTF document says of its nodes' moving.
#pragma once

#include "bake/gltf/gltf.h"

namespace bake {

/// Sets Node::animated and Node::skeleton. The nodes must have their parents.
void readMotion(const Gltf& gltf, std::span<Node> nodes);

}  // namespace bake
