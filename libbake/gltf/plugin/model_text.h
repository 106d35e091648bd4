// What Assimp gets wrong about the files that it is given, put right before it sees them.
#pragma once

#include "bake/core/files.h"

namespace bake {

/// OBJ, MTL and DAE become UTF-8 with plain white space. A PLY with less data than its header promises throws an Error,
/// since Assimp would make up the rest. Other files come back as they are.
Bytes cleanedModelFile(Bytes bytes, const Path& path);

}  // namespace bake
