#include "support/process.h"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <catch2/catch.hpp>
#include <fstream>

namespace bake::test {

TempFolder::TempFolder() {
    std::string pattern = (std::filesystem::temp_directory_path() / "bake-test-XXXXXX").string();
    if (mkdtemp(pattern.data()) == nullptr) throw Error("cannot make ", pattern);
    path_ = pattern;
}

TempFolder::~TempFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
}

Path writeFile(const Path& path, std::string_view text) {
    std::filesystem::create_directories(path.parent_path());
    if (!(std::ofstream(path, std::ios::binary) << text << std::flush)) throw Error("cannot write ", path);
    return path;
}

Path writeFile(const Path& path, ByteSpan bytes) { return writeFile(path, asText(bytes)); }

std::string readText(const Path& path) { return std::string(asText(readFile(path))); }

Path sourceFolder() { return BAKE_SOURCE_DIR; }
Path buildFolder() { return BAKE_BINARY_DIR; }
Path toolPath(const std::string& name) { return buildFolder() / "bin" / name; }

Outcome runProgram(const std::vector<std::string>& command) {
    const TempFolder folder;
    const Path out = folder / "out", err = folder / "err";
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, out.c_str(), O_WRONLY | O_CREAT, 0600);
    posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, err.c_str(), O_WRONLY | O_CREAT, 0600);
    std::vector<char*> words(command.size() + 1);
    for (size_t i = 0; i < command.size(); ++i) words[i] = const_cast<char*>(command[i].c_str());

    pid_t child = 0;
    const int failure = posix_spawnp(&child, words[0], &actions, nullptr, words.data(), environ);
    posix_spawn_file_actions_destroy(&actions);
    if (failure != 0) throw Error("cannot run ", command[0], ": ", std::strerror(failure));
    int status = 0;
    waitpid(child, &status, 0);
    return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status), readText(out), readText(err)};
}

Outcome runTool(std::vector<std::string> command) {
    const bool drivesMesa = command[0] == "bake-preview";
    command[0] = toolPath(command[0]);
    // Mesa leaks memory that is not ours.
    if (drivesMesa) command.insert(command.begin(), {"env", "LSAN_OPTIONS=detect_leaks=0"});
    return runProgram(command);
}

std::string succeeded(const Outcome& outcome) {
    INFO(outcome.out << outcome.err);
    REQUIRE(outcome.status == 0);
    return outcome.out;
}

std::map<std::string, std::string> contentsOf(const Path& folder) {
    std::map<std::string, std::string> files;
    for (const auto& entry : std::filesystem::recursive_directory_iterator(folder)) {
        if (entry.is_regular_file()) files[entry.path().lexically_relative(folder)] = readText(entry);
    }
    return files;
}

std::string askJudge(const std::string& script, std::vector<std::string> arguments) {
    arguments.insert(arguments.begin(), {"node", sourceFolder() / "tests/judges" / script});
    return succeeded(runProgram(arguments));
}

}  // namespace bake::test
