#pragma once

#include "common/flags.h"

namespace bake {

/// The command with its required arguments, as in "bake-fgd-lut -o FILE [flags]".
std::string usageLine(const About& about, const Flags& flags);

/// A flag's help, with its default.
std::string describe(const Flag& flag);

/// What --help prints.
std::string helpText(const About& about, const Flags& flags);

}  // namespace bake
