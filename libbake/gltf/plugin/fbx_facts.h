// An FBX file's transforms, lights and custom properties.
#pragma once

#include "bake/format/bytes.h"
#include "bake/gltf/plugin/model_facts.h"

namespace bake {

/// Throws an Error if the file is cut off, damaged or older than FBX 7.
void readFbxFacts(ByteSpan bytes, ModelFacts& facts);

}  // namespace bake
