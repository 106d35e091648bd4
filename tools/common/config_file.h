#pragma once

#include "common/flags.h"

namespace bake {

/// Sets, from TOML with the flags' names as its keys, each flag that the command line did not give.
/// Paths in it are relative to the file. Throws an Error that gives the file and the line.
void applyConfigFile(const Path& path, ByteSpan bytes, Flags& flags);

}  // namespace bake
