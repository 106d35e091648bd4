// Each of a release's shaders includes one file of the pack, alone, and calls all its functions. GLSL ES converts no
// argument and no result, so it compiles only while each signature is as it was.
#include "compatibility/releases.h"

namespace bake::test {
namespace {

TEST_CASE("each released shader function is in its file, with its signature") {
    const TempFolder folder;
    std::vector<std::string> command{"glslangValidator"};
    for (const Path& caller : frozenFiles("shaders", ".glsl")) {
        std::string text = readText(caller);
        const std::string directive = concat("#include \"", caller.filename(), "\"");
        const size_t place = text.find(directive);
        REQUIRE(place != std::string::npos);
        text.replace(place, directive.size(), readText(sourceFolder() / "data/shaders" / caller.filename()));
        const Path release = caller.parent_path().parent_path().filename();
        command.push_back(writeFile(folder / release / concat(caller.stem(), ".frag"), text));
    }
    succeeded(runProgram(command));
}

}  // namespace
}  // namespace bake::test
