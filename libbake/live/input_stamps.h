// Tells when files are no longer as they were read.
#pragma once

#include <chrono>
#include <map>

#include "bake/core/files.h"

namespace bake {

using Clock = std::chrono::steady_clock;

/// It asks the file system by path each time, and holds nothing open. So a save by renaming counts as a save in place
/// does, and so do a file that goes or comes back, a link that is turned, and a folder on a network.
class InputStamps {
public:
    /// Adds those that it does not have yet. They were read since `start`, so one that was written since then counts as
    /// changed already.
    void add(std::span<const Path> files, Clock::time_point start);

    bool changed() const;

    /// Returns when the files have stayed as they are for a moment, or after half a second if they will not. From then
    /// on, changed() compares with how they are now.
    void awaitQuiet();

private:
    std::map<Path, std::string> stamps_;
};

}  // namespace bake
