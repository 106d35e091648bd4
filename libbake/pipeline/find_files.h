#pragma once

#include "bake/core/files.h"

namespace bake {

/// The paths below `folder` that match, relative to it and sorted. `*` matches within a name, and `**` any depth of
/// folders. Wildcards skip hidden names and `excluded`. A pattern with no wildcard comes back as it is.
std::vector<Path> expandGlob(const Path& folder, const Path& pattern, const Path& excluded = {});

/// A first project for the environments and models below a folder. Throws an Error if there are none.
std::string firstProjectFor(const Path& folder);

}  // namespace bake
