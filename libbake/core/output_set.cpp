#include "bake/core/output_set.h"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <deque>
#include <set>

#include "bake/core/file_lock.h"
#include "bake/core/hash.h"

namespace bake {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kStagingInfix = ".partial-", kMarkerExtension = ".incomplete";

Path folderOf(const Path& path) { return path.has_parent_path() ? path.parent_path() : Path("."); }

/// A process's id means something only on its own machine and in its own container.
const std::string& placeSuffix() {
    static const std::string suffix = [] {
        std::array<char, 256> host{};
        gethostname(host.data(), host.size() - 1);
        std::error_code ignored;
        const std::string place = concat(host.data(), fs::read_symlink("/proc/self/ns/pid", ignored));
        return "-" + contentHash(asBytes(place)).substr(0, 6);
    }();
    return suffix;
}

Path stagingPath(const Path& target) {
    return target.parent_path() / concat(".", target.filename(), kStagingInfix, getpid(), placeSuffix());
}

/// `owner` is what follows the infix in a staged file's name. A run elsewhere is taken for dead after a day.
bool ownerIsGone(const std::string& owner, const Path& staged) {
    if (owner.ends_with(placeSuffix()) || owner.find('-') == std::string::npos)
        return kill(pid_t(std::atol(owner.c_str())), 0) != 0 && errno == ESRCH;
    std::error_code ignored;
    return fs::last_write_time(staged, ignored) < fs::file_time_type::clock::now() - std::chrono::hours(24);
}

void requireFileName(const Path& path) {
    std::error_code ignored;
    const auto status = fs::status(path, ignored);
    if (!path.has_filename() || is_directory(status)) throw Error(path.string(), ": is a folder; name a file");
    if (exists(status) && !is_regular_file(status)) throw Error(path.string(), ": is not a regular file; name one");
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
                                ownerIsGone(name.substr(infix + kStagingInfix.size()), entry.path());
            const bool marker = name.ends_with(kMarkerExtension) && targets.contains(prefix / entry.path().stem());
            if (orphan || marker) fs::remove(entry.path(), ignored);
        }
    }
}

/// Tries a file of `target`'s name in the nearest folder above it that exists. `named` is for the message.
void tryWriting(const Path& target, const Path& named) {
    Path folder = folderOf(target);
    std::error_code failure;
    while (!exists(fs::symlink_status(folder, failure)) && folder != folderOf(folder)) {
        if (failure == std::errc::filename_too_long)
            throw Error(named.string(), ": cannot be written: ", failure.message());
        folder = folderOf(folder);
    }
    if (!fs::is_directory(folder, failure))
        throw Error(named.string(), ": cannot be written: ", folder, " is not a folder");
    const Path trial = stagingPath(folder / target.filename());
    const int code = writeAll(trial, {});
    unlink(trial.c_str());
    if (code != 0) throw Error(named.string(), ": cannot be written: ", std::strerror(code));
}

}  // namespace

void OutputSet::add(const Path& path, ByteSpan bytes) {
    const std::lock_guard lock(mutex_);
    if (discarded_) throw Error(path.string(), ": not written, since the run was stopped");
    requireFileName(path);
    std::error_code failure;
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

void OutputSet::commit(const std::function<void()>& inTurn) {
    // Every run takes its locks in the same order, so none waits for one that waits for it.
    std::set<Path> folders;
    std::error_code failure;
    for (const File& file : files()) folders.insert(fs::canonical(folderOf(file.path), failure));
    std::deque<FileLock> turns;
    for (const Path& folder : folders) turns.emplace_back(folder, FileLock::Kind::Exclusive);
    if (inTurn) inTurn();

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

void requireWritable(const Path& file) {
    requireFileName(file);
    tryWriting(file, file);
}

void requireWritableFolder(const Path& folder) { tryWriting(folder / "trial", folder); }

bool isMarkedIncomplete(const Path& file) { return fs::exists(concat(file, kMarkerExtension)); }

void requireWholeFolder(const Path& folder) {
    const FileLock turn(folder, FileLock::Kind::Shared);
    std::error_code ignored;
    for (const auto& entry : fs::directory_iterator(folder, ignored)) {
        if (entry.path().extension() == kMarkerExtension) {
            throw Error(folder.string(), ": a run was killed while it replaced ", entry.path().stem(),
                        ", so the folder may mix two bakes; run that bake again");
        }
    }
}

}  // namespace bake
