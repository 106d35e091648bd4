// A DAE file's lights and the names of its nodes.
#pragma once

#include "bake/format/bytes.h"
#include "bake/gltf/plugin/model_facts.h"

namespace bake {

/// Starts the id that a node is given where it has none of its own.
constexpr std::string_view kMadeUpId = "$node";

/// Returns the file for Assimp: each node has an id of its own, which Assimp takes for its name, and no text starts
/// with white space, which Assimp does not skip. Throws an Error if it is not XML.
Bytes readColladaFacts(const std::string& xml, ModelFacts& facts);

}  // namespace bake
