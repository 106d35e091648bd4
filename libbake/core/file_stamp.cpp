#include "bake/core/file_stamp.h"

#include <sys/stat.h>

namespace bake {

FileStamp fileStampOf(const Path& path) {
    struct stat file {};
    if (stat(path.c_str(), &file) != 0) return {};
    timespec now{};
    clock_gettime(CLOCK_REALTIME, &now);
    return {concat(file.st_ino, ' ', file.st_size, ' ', file.st_mtim.tv_sec, '.', file.st_mtim.tv_nsec, ' ',
                   file.st_ctim.tv_sec, '.', file.st_ctim.tv_nsec),
            double(now.tv_sec - file.st_ctim.tv_sec) + 1e-9 * double(now.tv_nsec - file.st_ctim.tv_nsec)};
}

}  // namespace bake
