#include "common/tool.h"

#include <cstdio>

#include "bake/core/instruction_set.h"
#include "bake/core/parallel.h"
#include "common/command_line.h"
#include "common/config_file.h"
#include "common/console.h"
#include "common/depfile.h"
#include "common/help.h"
#include "common/interrupt_guard.h"
#include "common/manual.h"
#include "common/run_records.h"

namespace bake {
namespace {

constexpr int kBadUsage = 2;

struct CommonFiles {
    Path report, depfile, config;
};

void declareCommon(Flags& flags, Run& run, CommonFiles& files) {
    flags.number("--threads", "N", run.threads, 1, 1024, "Threads to use. The output does not depend on it.")
        .byDefault("all cores");
    flags.toggle("--quiet", run.quiet, "Print only warnings and errors.");
    flags.toggle("--strict", run.strict, "Fail if there is any warning.");
    flags.path("--report", "FILE", files.report, "Write inputs, settings, timings, counts and warnings as JSON.")
        .written();
    flags.path("--depfile", "FILE", files.depfile, "Write every file that was read as a Make rule.").written();
    flags.path("--config", "FILE", files.config, "Read settings from TOML, named as these flags. Flags win.");
}

void requireComplete(const Flags& flags) {
    for (const Flag& flag : flags.all()) {
        if (flag.isRequired && !flag.given) throw Error(flag.name.substr(0, flag.name.find(',')), " is required");
    }
    for (const auto& rule : flags.checks()) rule();
}

void requireWritableOutputs(const Flags& flags) {
    for (const Flag& flag : flags.all()) {
        if (!flag.isWritten) continue;
        for (const std::string& path : flag.get()) {
            if (path.empty()) continue;
            if (flag.unit == "DIR") {
                requireWritableFolder(path);
            } else {
                requireWritable(path);
            }
        }
    }
}

bool sameFile(const Path& a, const Path& b) {
    std::error_code missing;
    return std::filesystem::equivalent(a, b, missing);
}

void protectInputs(const Run& run, const Path& namedOutput) {
    std::vector<Path> touched = run.outputs.retired();
    for (const auto& file : run.outputs.files()) touched.push_back(file.path);
    for (const Path& path : touched) {
        if (!std::filesystem::exists(path) || sameFile(path, namedOutput)) continue;
        for (const Path& input : run.journal.inputs()) {
            if (sameFile(path, input)) {
                throw Error(input.string(), ": this input would be overwritten; choose another output");
            }
        }
    }
}

void perform(const About& about, const Flags& flags, const CommonFiles& common, const std::function<void(Run&)>& work,
             Run& run, Console& console) {
    const auto start = std::chrono::steady_clock::now();
    limitVectorKernels();
    const InterruptGuard guard(run.outputs);
    run.journal.onWarning = [&](const std::string& message) { console.say("warning", message); };
    if (!run.quiet) run.journal.onProgress = std::bind_front(&Console::progress, &console);
    run.depfileTarget = flags.outputPath();
    requireWritableOutputs(flags);
    withThreads(run.threads, [&] { work(run); });
    run.stopIfWarned();

    const double seconds = secondsSince(start);
    const std::vector<OutputSet::File> written = run.outputs.files();
    if (!common.report.empty()) run.outputs.add(common.report, reportText(about, flags, run.journal, written, start));
    if (!common.depfile.empty()) {
        const Path& target = run.depfileTarget.empty() ? common.depfile : run.depfileTarget;
        run.outputs.add(common.depfile, depfileText(target, run.journal.inputs()));
    }
    run.outputs.commit([&] {
        if (run.retireEarlier) run.retireEarlier();
        protectInputs(run, flags.outputPath());
    });
    if (!run.journal.decisions().empty()) run.summary.push_back(rolesText(run.journal));
    if (!run.quiet) console.summary(written, run.summary, seconds);
}

}  // namespace

void Run::stopIfWarned() const {
    const size_t count = journal.warnings().size();
    if (strict && count > 0)
        throw Error("--strict allows no warning, and there ", count == 1 ? "is 1" : concat("are ", count));
}

int runTool(int argc, const char* const* argv, const About& about, const std::function<void(Flags&)>& declare,
            const std::function<void(Run&)>& work) noexcept {
    Console console(about.name);
    bool readingFlags = true;
    try {
        Run run;
        Flags flags;
        CommonFiles common;
        declare(flags);
        declareCommon(flags, run, common);
        const Request request = parseCommandLine(argc, argv, flags);
        if (request == Request::Help) std::fputs(helpText(about, flags).c_str(), stdout);
        if (request == Request::Manual) std::fputs(manualText(about, flags).c_str(), stdout);
        if (request == Request::Completion) std::fputs(completionText(about, flags).c_str(), stdout);
        if (request == Request::Keys) std::fputs(keysText(flags).c_str(), stdout);
        if (request == Request::Version) std::printf("%s %s\n", about.name.c_str(), BAKE_VERSION);
        if (request != Request::Run) return 0;
        if (!common.config.empty()) {
            readingFlags = false;
            const Bytes config = readFile(common.config);
            run.journal.noteInput(common.config);
            readingFlags = true;
            applyConfigFile(common.config, config, flags);
        }
        requireComplete(flags);
        readingFlags = false;
        perform(about, flags, common, work, run, console);
        return run.status;
    } catch (const std::bad_alloc&) {
        console.say("error", "out of memory; try a smaller --size or a machine with more");
    } catch (const std::exception& error) {
        console.say("error", concat(error.what(), readingFlags ? " (see --help)" : ""));
    }
    return readingFlags ? kBadUsage : about.failureStatus;
}

}  // namespace bake
