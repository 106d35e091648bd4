#pragma once

#include "bake/core/files.h"

namespace bake {

/// The Make rule of --depfile, and an empty rule for each input, so that Make goes on when one is removed. Ninja reads
/// it too, and takes the target for stale where it cannot spell a name.
std::string depfileText(const Path& target, const std::vector<Path>& inputs);

}  // namespace bake
