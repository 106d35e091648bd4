#pragma once

#include "bake/format/bytes.h"

namespace bake {

/// Throws an Error if a PLY file has less data than its header promises, since Assimp would make up the rest.
void requireWholePly(ByteSpan bytes);

}  // namespace bake
