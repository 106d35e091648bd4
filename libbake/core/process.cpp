#include "bake/core/process.h"

#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <map>
#include <mutex>

namespace bake {
namespace {

std::mutex childrenMutex;
std::map<pid_t, bool> wasStopped;  ///< Of each child that has not been waited for.

/// After a fork, so it may not allocate. Sends errno through `failures` if the program does not start.
[[noreturn]] void becomeProgram(char* const* words, Capture capture, int output, int failures, pid_t parent) {
    std::signal(SIGTERM, SIG_DFL);
    prctl(PR_SET_PDEATHSIG, SIGTERM);
    if (capture != Capture::Nothing) dup2(output, STDOUT_FILENO);
    if (capture == Capture::OutputAndErrors) dup2(output, STDERR_FILENO);
    if (getppid() == parent) execvp(words[0], words);
    const int code = errno;
    _exit(write(failures, &code, sizeof code) < 0 ? 2 : 1);
}

/// The id stays the child's own until it is off the list, so that no other process can be signalled by it.
std::pair<int, bool> awaitChild(pid_t child) {
    siginfo_t ending{};
    while (waitid(P_PID, id_t(child), &ending, WEXITED | WNOWAIT) < 0 && errno == EINTR) continue;
    const std::lock_guard lock(childrenMutex);
    waitpid(child, nullptr, 0);
    const bool stopped = wasStopped.extract(child).mapped();
    return {ending.si_code == CLD_EXITED ? ending.si_status : 128 + ending.si_status, stopped};
}

}  // namespace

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
    std::array<int, 2> output{-1, -1}, failures{-1, -1};
    std::fflush(stdout);
    const pid_t parent = getpid();
    std::unique_lock lock(childrenMutex);
    const pid_t child = pipe2(output.data(), O_CLOEXEC) == 0 && pipe2(failures.data(), O_CLOEXEC) == 0 ? fork() : -1;
    if (child == 0) becomeProgram(words.data(), capture, output[1], failures[1], parent);
    const int forkFailure = errno;
    if (child > 0) wasStopped[child] = false;
    lock.unlock();
    close(output[1]);
    close(failures[1]);
    const Bytes failure = readToEnd(failures[0]);
    const Bytes printed = readToEnd(output[0]);
    if (child < 0) throw Error(command[0], ": cannot be started: ", std::strerror(forkFailure));
    const auto [status, stopped] = awaitChild(child);
    if (stopped) throw Error("the run was stopped");
    if (!failure.empty()) {
        throw Error(command[0], ": cannot be started: ", std::strerror(ByteReader(failure).read<int>()),
                    "; install it, or put it on PATH");
    }
    return {status, std::string(asText(printed))};
}

bool stopChildren() {
    const std::lock_guard lock(childrenMutex);
    for (auto& [child, stopped] : wasStopped) {
        kill(child, SIGTERM);
        stopped = true;
    }
    return !wasStopped.empty();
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
