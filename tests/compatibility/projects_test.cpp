// Beside each of a release's project files, NAME.files lists what that release wrote for it. What the files hold is not
// compared, so better light never fails here.
#include <sstream>

#include "compatibility/releases.h"

namespace bake::test {
namespace {

TEST_CASE("each released project file is read whole, and bakes every file that it did") {
    for (const Path& project : frozenFiles("projects", ".toml")) {
        INFO(project);
        const TempFolder folder;
        succeeded(runTool({"bake-project", project, "-o", folder.path()}));
        std::istringstream names(readText(Path(project).replace_extension(".files")));
        for (std::string name; std::getline(names, name);) {
            INFO(name);
            CHECK(exists(folder / name));
        }
    }
}

}  // namespace
}  // namespace bake::test
