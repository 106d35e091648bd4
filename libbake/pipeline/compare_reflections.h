#pragma once

#include "bake/core/files.h"
#include "bake/pipeline/difference.h"

namespace bake {

/// Of two files named reflections.ktx2, with the JSON beside each: probe by probe, and light by light, by name.
Difference compareReflections(const Path& before, const Path& after);

}  // namespace bake
