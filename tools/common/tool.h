// The frame around every tool's main: common flags, progress, errors, exit statuses and atomic writes.
#pragma once

#include "bake/core/output_set.h"
#include "common/flags.h"

namespace bake {

/// One run of a tool. Its outputs replace the earlier ones only if the work returns without throwing.
struct Run {
    Journal journal;
    OutputSet outputs;
    std::vector<std::string> summary;  ///< Lines to print after the list of files.
    Path depfileTarget;                ///< What --depfile names as made. It starts as `-o`.
    int threads = 0;                   ///< --threads, or 0 for all cores.
    bool quiet = false;
    bool strict = false;
    int status = 0;  ///< The exit status if nothing throws.
    /// Called when it is this run's turn at the output, to retire what the run before it left there.
    std::function<void()> retireEarlier;

    /// With --strict, throws if there has been a warning. It is called after the work; call it too before a long part.
    void stopIfWarned() const;
};

/// Returns the exit status: Run::status, About::failureStatus if `work` throws, or 2 for bad usage.
int runTool(int argc, const char* const* argv, const About& about, const std::function<void(Flags&)>& declare,
            const std::function<void(Run&)>& work) noexcept;

/// The same, for a tool that keeps its flags in one struct.
template <class Options>
int runTool(int argc, const char* const* argv, const About& about, void (*declare)(Flags&, Options&),
            void (*work)(const Options&, Run&)) noexcept {
    Options options;
    return runTool(
        argc, argv, about, [&](Flags& flags) { declare(flags, options); }, [&](Run& run) { work(options, run); });
}

}  // namespace bake
