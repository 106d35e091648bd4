// Locks between processes. The system lets go of one when its holders end, however they do.
#pragma once

#include <functional>

#include "bake/core/files.h"

namespace bake {

class FileLock {
public:
    enum class Kind {
        Shared,
        Exclusive,
        Inherited,  ///< Exclusive, and held by child processes too. It makes the file if that is missing.
    };

    /// Waits for the lock on a file or a folder, and first calls `onWait` if someone else has it. Where the path cannot
    /// be opened, or its file system has no locks, it holds nothing.
    FileLock(const Path& path, Kind kind, const std::function<void()>& onWait = {});
    ~FileLock();
    FileLock(const FileLock&) = delete;
    FileLock& operator=(const FileLock&) = delete;

private:
    int descriptor_;
};

}  // namespace bake
