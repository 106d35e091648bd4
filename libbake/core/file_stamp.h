#pragma once

#include "bake/core/files.h"

namespace bake {

/// What the file system knows of a file's last change. Unlike its date, no program can set that back.
struct FileStamp {
    std::string text;  ///< It differs after any write or replacement, unless that came within one tick of the clock.
    double secondsAgo = -1;
};

/// Empty for a file that is missing.
FileStamp fileStampOf(const Path& path);

}  // namespace bake
