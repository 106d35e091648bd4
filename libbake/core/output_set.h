#pragma once

#include <map>
#include <mutex>
#include <vector>

#include "bake/core/files.h"

namespace bake {

/// The files of one run, which replace the earlier ones together or not at all.
///
/// Each is first written beside its target under a hidden name, and commit() renames them. While more than one is being
/// renamed, a marker `NAME.incomplete` stands in the folder, so that even a kill at that instant cannot go unnoticed.
class OutputSet {
public:
    struct File {
        Path path;
        size_t size = 0;
    };

    OutputSet() = default;
    ~OutputSet() { discard(); }
    OutputSet(const OutputSet&) = delete;
    OutputSet& operator=(const OutputSet&) = delete;

    /// Makes missing folders. May be called from any thread.
    void add(const Path& path, ByteSpan bytes);
    void add(const Path& path, std::string_view text) { add(path, asBytes(text)); }

    /// Has commit() delete a file that an earlier bake wrote, unless this one adds it too.
    void retire(const Path& path);

    /// What has been added and not yet committed, sorted by path.
    std::vector<File> files() const;
    std::vector<Path> retired() const;

    /// Runs that write into one folder take turns here. `inTurn` is called once it is this run's, before anything is
    /// replaced: it may look at what the folder holds and retire files, or throw.
    void commit(const std::function<void()>& inTurn = {});

    /// Deletes what is staged and refuses more. It waits for a commit that has begun, and may be called from any
    /// thread.
    void discard() noexcept;

private:
    mutable std::mutex mutex_;
    std::map<Path, size_t> staged_;
    std::vector<Path> retired_;
    bool discarded_ = false;
};

/// Throws the Error that writing this file would, but leaves nothing behind, not even a folder.
void requireWritable(const Path& file);
/// The same for a folder that files are to go into.
void requireWritableFolder(const Path& folder);

/// Whether a run was killed while it replaced `file`, which must be the first of its run's files in its folder.
bool isMarkedIncomplete(const Path& file);

/// Waits for a run that is replacing files in `folder`. Throws if a run was killed while it did, since
/// the folder may then mix two bakes.
void requireWholeFolder(const Path& folder);

}  // namespace bake
