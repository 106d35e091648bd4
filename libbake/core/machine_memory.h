// How much memory this process may take.
#pragma once

#include "bake/core/files.h"

namespace bake {

/// In bytes: the least of the machine's memory and the limits of the process's control groups, each with the machine's
/// swap, and of its own resource limits. Infinite if none is known. `root` is where proc and sys are found.
double memoryLimit(const Path& root = "/");

/// The bytes that it has in memory now, or 0 if that is not known.
double residentMemory();

}  // namespace bake
