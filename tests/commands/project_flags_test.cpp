// What the flags of bake-project pass to the programs that it runs.
#include "commands/workspace.h"

namespace bake::test {
namespace {

/// Runs bake-project with a stand-in for `program`, and returns the words that it was given, one to a line.
std::string wordsGivenTo(const std::string& program, const Words& flags) {
    const Workspace space;
    const Path standIn = writeFile(space / "bin" / program, "#!/bin/sh\nprintf '%s\\n' \"$@\" >>\"$0.words\"\n");
    permissions(standIn, std::filesystem::perms::owner_all);
    const char* path = std::getenv("PATH");
    REQUIRE(path != nullptr);
    const Path project = writeFile(space / "project.toml", "[[mesh]]\nfile = 'room.glb'\n");
    const Words command{"env", concat("PATH=", space / "bin", ":", path), toolPath("bake-project"), project};
    // The stand-in bakes nothing, and that must not pass for success.
    CHECK(runProgram(command + Words{"-o", space / "out"} + flags).status == 1);
    return readText(concat(standIn, ".words"));
}

TEST_CASE("--jobs is how many tools Ninja runs at once") {
    CHECK_THAT(wordsGivenTo("ninja", {"--jobs", "7"}), Contains("\n-j\n7\n"));
}

TEST_CASE("each --slurm-option reaches sbatch as one word") {
    CHECK_THAT(wordsGivenTo("sbatch", {"--slurm", "--slurm-option=--mem=2G", "--slurm-option=--comment=a b"}),
               Contains("\n--mem=2G\n--comment=a b\n"));
}

}  // namespace
}  // namespace bake::test
