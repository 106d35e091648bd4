// The only door to CLI11.
#pragma once

#include "common/flags.h"

namespace bake {

enum class Request { Run, Help, Version, Manual, Completion, Keys };

/// Sets the flags that the command line gives. Throws an Error for bad usage. Required flags are not checked here,
/// since a config file may still give them.
Request parseCommandLine(int argc, const char* const* argv, Flags& flags);

}  // namespace bake
