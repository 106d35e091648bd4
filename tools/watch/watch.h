// bake-preview --watch.
#pragma once

#include "watch/recipes.h"

namespace bake {

/// Prints the viewer's address, and then bakes and serves until a signal ends the process. It writes no file.
[[noreturn]] void watchProject(const WatchOptions& options, bool quiet);

}  // namespace bake
