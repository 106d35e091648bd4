// OBJ and MTL as people write them, put into the form that Assimp reads rightly.
#pragma once

#include <set>

#include "bake/format/bytes.h"
#include "bake/gltf/plugin/model_facts.h"

namespace bake {

/// Lines lose their indentation, and numbers their comments. Each material library gets a line of its own, at the top.
/// The materials that faces use are added to `used`.
Bytes cleanedObj(std::string_view text, ModelFacts& facts, std::set<std::string>& used);

/// Likewise. A single number for a colour becomes a grey, and each texture's file and options go to `facts.maps`.
/// Each material gets an entry in `facts.materials`.
Bytes cleanedMtl(std::string_view text, ModelFacts& facts);

}  // namespace bake
