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

    void commit();

    /// Deletes what is staged and refuses more. It waits for a commit that has begun, and may be called from any
    /// thread.
    void discard() noexcept;

private:
    mutable std::mutex mutex_;
    std::map<Path, size_t> staged_;
    std::vector<Path> retired_;
    bool discarded_ = false;
};

/// Throws if a run was killed while it replaced files in `folder`, which may then mix two bakes.
void requireWholeFolder(const Path& folder);

}  // namespace bake
