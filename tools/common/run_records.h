// What tells a build system about a run.
#pragma once

#include "bake/core/output_set.h"
#include "common/flags.h"

namespace bake {

/// The JSON of --report.
std::string reportText(const About& about, const Flags& flags, const Journal& journal,
                       const std::vector<OutputSet::File>& outputs, std::chrono::steady_clock::time_point start);

/// How many nodes were given each role, as a line of the summary. Empty if none was.
std::string rolesText(const Journal& journal);

double secondsSince(std::chrono::steady_clock::time_point start);

}  // namespace bake
