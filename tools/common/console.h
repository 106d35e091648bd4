#pragma once

#include <string>

#include "bake/core/output_set.h"

namespace bake {

/// All that a tool says on standard error: a progress bar on a terminal, and plain lines in a log.
class Console {
public:
    explicit Console(std::string tool);

    void progress(const std::string& stage, double fraction, double seconds);
    /// One line, whatever characters a file has put into `message`.
    void say(const char* severity, const std::string& message);
    /// On standard output.
    void summary(const std::vector<OutputSet::File>& files, const std::vector<std::string>& notes, double seconds);

private:
    void clearBar();

    std::string tool_;
    bool terminal_;
    bool barShown_ = false;
    std::string stage_;
    double shownAt_ = 0;
};

}  // namespace bake
