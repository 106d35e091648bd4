// The only door to Draco and meshoptimizer.
#pragma once

#include "bake/gltf/gltf.h"

namespace bake {

/// The bytes of a buffer view, given its meshopt extension and the compressed bytes that the extension points to.
Bytes decodeMeshopt(const Json& extension, ByteSpan compressed);

/// Gives each Draco primitive plain accessors, and undoes what rounding did to the lengths of its vectors.
void decodeDraco(Gltf& gltf);

}  // namespace bake
