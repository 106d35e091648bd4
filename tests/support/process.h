// Scratch folders, and running the tools as a user does.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "bake/core/files.h"

namespace bake::test {

/// A new, empty folder that is deleted with this object.
class TempFolder {
public:
    TempFolder();
    ~TempFolder();
    TempFolder(const TempFolder&) = delete;
    TempFolder& operator=(const TempFolder&) = delete;

    const Path& path() const { return path_; }
    Path operator/(const Path& name) const { return path_ / name; }

private:
    Path path_;
};

/// Makes missing folders, and returns `path`.
Path writeFile(const Path& path, ByteSpan bytes);
Path writeFile(const Path& path, std::string_view text);
std::string readText(const Path& path);

Path sourceFolder();
Path buildFolder();
Path toolPath(const std::string& name);

struct Outcome {
    int status = 0;  ///< 128 + the signal, if one ended it.
    std::string out, err;
};

/// Runs a program from PATH, or by its path, with no shell.
Outcome runProgram(const std::vector<std::string>& command);
/// Runs one of the project's tools; the first word is its name.
Outcome runTool(std::vector<std::string> command);

/// Fails the test unless the status is 0. Returns what went to standard output.
std::string succeeded(const Outcome& outcome);

/// Each file below a folder, by its relative path.
std::map<std::string, std::string> contentsOf(const Path& folder);

/// Runs a script of tests/judges with Node.js, and returns what it prints.
std::string askJudge(const std::string& script, std::vector<std::string> arguments);

}  // namespace bake::test
