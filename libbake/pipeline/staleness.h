// Which jobs have to run, by the content of what they read.
#pragma once

#include "bake/pipeline/plan.h"

namespace bake {

/// The hashes of files. They are kept between runs with each file's stamp, so one that has not been touched is not
/// read.
class ContentHashes {
public:
    explicit ContentHashes(const Path& output);

    /// Empty for a file that cannot be read.
    std::string of(const Path& file);

    /// Keeps those that were asked for.
    void save() const;

private:
    struct Entry {
        std::string stamp, hash;
        bool operator==(const Entry&) const = default;
    };

    Path store_;
    std::map<std::string, Entry> loaded_, asked_;
};

/// Whether a job has no report, lacks an output, read a file that now holds something else, or missed one that is now
/// there.
bool isStale(const Job& job, const Asset& asset, const Path& output, ContentHashes& hashes);

}  // namespace bake
