// What other programs learn of a tool, all from its flags.
#pragma once

#include "common/flags.h"

namespace bake {

/// A man page, in roff.
std::string manualText(const About& about, const Flags& flags);

/// A completion script for Bash.
std::string completionText(const About& about, const Flags& flags);

/// A line for each flag: its key, then "switch", "file" or "value".
std::string keysText(const Flags& flags);

}  // namespace bake
