// Compares what two bakes mean, not their bytes.
#pragma once

#include "bake/core/files.h"
#include "bake/pipeline/difference.h"

namespace bake {

/// In the order of diff's exit statuses.
enum class Verdict { Alike, Different, Trouble };

struct FileComparison {
    std::string name;
    Verdict verdict = Verdict::Alike;
    Difference difference;  ///< With pictures only if the files differ. For trouble, its detail is the cause.
};

/// Takes two files or two folders; hidden files and shards are left out. Throws an Error if either is not there.
std::vector<FileComparison> compareBakes(const Path& before, const Path& after, double tolerance, Journal& journal);

}  // namespace bake
