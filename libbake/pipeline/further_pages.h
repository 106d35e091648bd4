// The further pages of a scene's lightmap. Ninja cannot be told of them, since only the bake finds how many there are.
#pragma once

#include "bake/core/files.h"

namespace bake {

/// How many pages the lightmap.json in `folder` states. 0 if it is missing or damaged.
size_t pageCountIn(const Path& folder);

/// The files that those pages should have, without those that the first page always has.
std::vector<Path> furtherPageFiles(const Path& folder);

/// Deletes the pages below `output` whose first page is gone.
void removeOrphanedPages(const Path& output);

}  // namespace bake
