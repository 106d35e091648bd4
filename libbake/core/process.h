// Running other programs. No shell sees their arguments.
#pragma once

#include "bake/core/files.h"

namespace bake {

struct ProcessResult {
    int status = 0;  ///< 128 + the signal, if one ended it.
    std::string output;
};

enum class Capture { Nothing, Output, OutputAndErrors };

/// Waits for a program, found on PATH or by its path. It gets SIGTERM if this process ends first, by whatever signal.
/// Throws an Error if it cannot be started, or was ended by stopChildren().
ProcessResult runProcess(const std::vector<std::string>& command, Capture capture = Capture::Nothing);

/// Sends SIGTERM to what runProcess() is waiting for on other threads. False if there is nothing.
bool stopChildren();

/// Reads a pipe until its writers are gone, and closes it.
Bytes readToEnd(int descriptor);

/// As one word for a POSIX shell.
std::string shellQuoted(std::string_view word);

/// The folder of the running program.
Path programFolder();

}  // namespace bake
