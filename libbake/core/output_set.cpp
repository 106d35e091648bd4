#include "bake/core/output_set.h"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>

namespace bake {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kStagingInfix = ".partial-", kMarkerExtension = ".incomplete";

Path folderOf(const Path& path) { return path.has_parent_path() ? path.parent_path() : Path("."); }

Path stagingPath(const Path& target) {
    return target.parent_path() / concat(".", target.filename(), kStagingInfix, getpid());
}

/// Returns errno, or 0.
int writeAll(const Path& path, ByteSpan bytes) {
    const int file = open(path.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
    if (file < 0) return errno;
    int failure = 0;
    while (!bytes.empty() && failure == 0) {
        const ssize_t written = write(file, bytes.data(), bytes.size());
        if (written >= 0) bytes = bytes.subspan(size_t(written));
        if (written < 0 && errno != EINTR) failure = errno;
    }
    return close(file) != 0 && failure == 0 ? errno : failure;
}

/// Deletes what killed runs had staged for these targets, or marked beside them.
void sweep(const std::map<Path, size_t>& targets) {
    std::map<Path, Path> folders;
    for (const auto& [target, size] : targets) folders.emplace(folderOf(target), target.parent_path());
    std::error_code ignored;
    for (const auto& [folder, prefix] : folders) {
        for (const auto& entry : fs::directory_iterator(folder, ignored)) {
            const std::string name = entry.path().filename().string();
            const size_t infix = name.rfind(kStagingInfix);
            const bool orphan = name.starts_with('.') && infix != std::string::npos && infix > 0 &&
                                targets.contains(prefix / name.substr(1, infix - 1)) &&
                                kill(pid_t(std::atol(name.c_str() + infix + kStagingInfix.size())), 0) != 0;
            const bool marker = name.ends_with(kMarkerExtension) && targets.contains(prefix / entry.path().stem());
            if (orphan || marker) fs::remove(entry.path(), ignored);
        }
    }
}

}  // namespace

void OutputSet::add(const Path& path, ByteSpan bytes) {
    const std::lock_guard lock(mutex_);
    if (discarded_) throw Error(path.string(), ": not written, since the run was stopped");
    std::error_code failure;
    const auto status = fs::status(path, failure);
    if (!path.has_filename() || is_directory(status)) throw Error(path.string(), ": is a folder; name a file");
    if (exists(status) && !is_regular_file(status)) throw Error(path.string(), ": is not a regular file; name one");
    fs::create_directories(folderOf(path), failure);
    if (failure) throw Error(path.string(), ": its folder cannot be made: ", failure.message());
    if (!staged_.emplace(path.lexically_normal(), bytes.size()).second) {
        throw Error(path.string(), ": two outputs have this name; give them different ones");
    }
    if (const int code = writeAll(stagingPath(path), bytes)) {
        throw Error(path.string(), ": cannot be written: ", std::strerror(code));
    }
}

void OutputSet::retire(const Path& path) {
    const std::lock_guard lock(mutex_);
    retired_.push_back(path.lexically_normal());
}

std::vector<OutputSet::File> OutputSet::files() const {
    const std::lock_guard lock(mutex_);
    std::vector<File> files;
    files.reserve(staged_.size());
    for (const auto& [path, size] : staged_) files.push_back({path, size});
    return files;
}

std::vector<Path> OutputSet::retired() const {
    const std::lock_guard lock(mutex_);
    return retired_;
}

void OutputSet::commit() {
    const std::lock_guard lock(mutex_);
    if (staged_.size() + retired_.size() > 1) {
        Path markedFolder = "/";
        for (const auto& [target, size] : staged_) {
            if (target.parent_path() == markedFolder) continue;
            markedFolder = target.parent_path();
            if (const int code = writeAll(concat(target, kMarkerExtension), {})) {
                throw Error(target.string(), ": cannot be written: ", std::strerror(code));
            }
        }
    }
    std::error_code failure;
    for (const auto& [target, size] : staged_) {
        fs::rename(stagingPath(target), target, failure);
        if (failure) throw Error(target.string(), ": cannot be replaced: ", failure.message());
    }
    for (const Path& path : retired_) {
        if (!staged_.contains(path)) fs::remove(path, failure);
    }
    sweep(staged_);
    staged_.clear();
    retired_.clear();
}

void OutputSet::discard() noexcept {
    const std::lock_guard lock(mutex_);
    for (const auto& [target, size] : staged_) unlink(stagingPath(target).c_str());
    staged_.clear();
    retired_.clear();
    discarded_ = true;
}

void requireWholeFolder(const Path& folder) {
    std::error_code ignored;
    for (const auto& entry : fs::directory_iterator(folder, ignored)) {
        if (entry.path().extension() == kMarkerExtension) {
            throw Error(folder.string(), ": a run was killed while it replaced ", entry.path().stem(),
                        ", so the folder may mix two bakes; run that bake again");
        }
    }
}

}  // namespace bake
