#include "bake/core/file_lock.h"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

namespace bake {

FileLock::FileLock(const Path& path, Kind kind, const std::function<void()>& onWait)
    : descriptor_(open(path.c_str(), kind == Kind::Inherited ? O_RDWR | O_CREAT : O_RDONLY | O_CLOEXEC, 0666)) {
    const int operation = kind == Kind::Shared ? LOCK_SH : LOCK_EX;
    if (descriptor_ < 0 || flock(descriptor_, operation | LOCK_NB) == 0 || errno != EWOULDBLOCK) return;
    if (onWait) onWait();
    while (flock(descriptor_, operation) != 0 && errno == EINTR) continue;
}

FileLock::~FileLock() {
    if (descriptor_ >= 0) close(descriptor_);
}

}  // namespace bake
