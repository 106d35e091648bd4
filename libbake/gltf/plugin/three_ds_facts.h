// A 3DS file's lights.
#pragma once

#include "bake/format/bytes.h"
#include "bake/gltf/plugin/model_facts.h"

namespace bake {

/// They lie in the file's world; the keyframer's nodes only repeat their places. Throws an Error if it is cut off.
void readThreeDsFacts(ByteSpan bytes, ModelFacts& facts);

}  // namespace bake
