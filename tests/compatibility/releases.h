#pragma once

#include <algorithm>

#include "bake/format/json.h"
#include "support/fixtures.h"
#include "support/process.h"

namespace bake::test {

/// `part` of each release's frozen folder that has it, such as "flags.json". Fails the test if none has.
inline std::vector<Path> frozen(const Path& part) {
    std::vector<Path> found;
    for (const Path& release : std::filesystem::directory_iterator(sourceFolder() / "tests/compatibility")) {
        if (is_directory(release) && exists(release / part)) found.push_back(release / part);
    }
    REQUIRE(!found.empty());
    std::ranges::sort(found);
    return found;
}

/// The files with that extension in the folder `part` of every release. Fails the test if there are none.
inline std::vector<Path> frozenFiles(const Path& part, const std::string& extension) {
    std::vector<Path> found;
    for (const Path& folder : frozen(part)) {
        for (const Path& file : std::filesystem::directory_iterator(folder)) {
            if (file.extension() == extension) found.push_back(file);
        }
    }
    REQUIRE(!found.empty());
    std::ranges::sort(found);
    return found;
}

}  // namespace bake::test
