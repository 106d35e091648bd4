#include "bake/core/process.h"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>

namespace bake {

Bytes readToEnd(int descriptor) {
    Bytes bytes;
    std::array<uint8_t, 1 << 16> block;
    for (ssize_t size = 0; (size = read(descriptor, block.data(), block.size())) != 0;) {
        if (size > 0) appendBytes(bytes, ByteSpan(block).first(size_t(size)));
        if (size < 0 && errno != EINTR) break;
    }
    close(descriptor);
    return bytes;
}

ProcessResult runProcess(const std::vector<std::string>& command, Capture capture) {
    std::vector<char*> words(command.size() + 1);
    for (size_t i = 0; i < command.size(); ++i) words[i] = const_cast<char*>(command[i].c_str());
    std::array<int, 2> ends{-1, -1};
    if (pipe2(ends.data(), O_CLOEXEC) != 0) throw Error(command[0], ": cannot be started: ", std::strerror(errno));
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    if (capture != Capture::Nothing) posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
    if (capture == Capture::OutputAndErrors) posix_spawn_file_actions_adddup2(&actions, ends[1], STDERR_FILENO);
    std::fflush(stdout);
    pid_t child = 0;
    const int failure = posix_spawnp(&child, words[0], &actions, nullptr, words.data(), environ);
    posix_spawn_file_actions_destroy(&actions);
    close(ends[1]);
    const Bytes output = readToEnd(ends[0]);
    if (failure != 0)
        throw Error(command[0], ": cannot be started: ", std::strerror(failure), "; install it, or put it on PATH");
    int status = 0;
    while (waitpid(child, &status, 0) < 0 && errno == EINTR) continue;
    return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status), std::string(asText(output))};
}

std::string shellQuoted(std::string_view word) {
    std::string text = "'";
    for (const char letter : word) text += letter == '\'' ? "'\\''" : std::string(1, letter);
    return text + "'";
}

Path programFolder() {
    std::error_code ignored;
    return std::filesystem::read_symlink("/proc/self/exe", ignored).parent_path();
}

}  // namespace bake
