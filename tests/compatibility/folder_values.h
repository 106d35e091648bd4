#pragma once

#include "bake/core/files.h"
#include "bake/format/json.h"

namespace bake::test {

/// What a baked folder means, as an object of named lists of numbers or of words: its texels decoded, its receivers
/// summed under colours, its probes and key lights at places, its cones, its lights and its layers.
/// A long list is folded into a short one that still depends on each value and on its place.
Json valuesOf(const Path& folder);

}  // namespace bake::test
