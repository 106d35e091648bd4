#include "bake/pipeline/slurm.h"

#include <iterator>
#include <set>
#include <sstream>
#include <thread>

#include "bake/core/output_set.h"
#include "bake/core/process.h"

namespace bake {
namespace {

namespace fs = std::filesystem;
using Words = std::vector<std::string>;

/// Slurm's default MaxArraySize is 1001.
constexpr size_t kLargestArray = 1000;

Path logsIn(const Path& output) { return output / kWorkFolder / "slurm"; }

/// The ids of the jobs that may still be queued or running, one to a line.
Path ledgerIn(const Path& output) { return output / kWorkFolder / "slurm-jobs"; }

std::string joined(const Words& words, const char* between) {
    std::string text;
    for (const std::string& word : words) text += (text.empty() ? "" : between) + word;
    return text;
}

/// Empty if the program fails or is not installed.
std::string answerOf(const Words& command) {
    Words quiet{"sh", "-c", "exec \"$@\" 2>/dev/null", "sh"};
    quiet.insert(quiet.end(), command.begin(), command.end());
    const ProcessResult result = runProcess(quiet, Capture::Output);
    return result.status == 0 ? result.output : "";
}

/// The name keeps an id that the cluster has since given to another job safe.
bool cancel(const Words& ids) {
    Words command{"env", "scancel", "--name=bake"};
    command.insert(command.end(), ids.begin(), ids.end());
    return runProcess(command, Capture::OutputAndErrors).status == 0;
}

/// The queue remembers a job for some minutes after its end, and the accounts, where they are kept, for good.
std::string stateOf(const std::string& id) {
    std::string state = answerOf({"squeue", "--noheader", "--states=all", "--jobs=" + id, "--format=%T (%r)"});
    if (state.empty())
        state = answerOf({"sacct", "--noheader", "--allocations", "--parsable2", "--jobs=" + id, "--format=State"});
    std::set<std::string> states;
    std::istringstream lines(state);
    for (std::string line; std::getline(lines, line);) states.insert(line.substr(0, line.find(" (None)")));
    return states.empty() ? "no longer known to the cluster" : joined({states.begin(), states.end()}, ", ");
}

/// Without those that ask for cores, memory, devices or whole nodes. An option's value may be the word after it.
Words forWaiting(const Words& options) {
    constexpr std::string_view kResources[] = {
        "--exclusive", "--cpus",       "--core", "--mincpus", "--ntasks", "--tasks", "--nodes", "--sockets",
        "--threads",   "--extra-node", "--mem",  "--tmp",     "--gres",   "--gpu",   "--tres",  "--licenses",
        "--hint",      "-c",           "-n",     "-N",        "-G",       "-B",      "-L"};
    Words kept;
    bool dropping = false;
    for (const std::string& option : options) {
        if (option.starts_with('-'))
            dropping = std::ranges::any_of(kResources, [&](std::string_view name) { return option.starts_with(name); });
        if (!dropping) kept.push_back(option);
    }
    return kept;
}

class Submitter {
public:
    Submitter(Path output, const Words& options) : output_(std::move(output)), options_(options) {}

    std::string submit(const std::string& script, const Words& more, const std::string& dependency) {
        Words words = options_;
        words.insert(words.end(), more.begin(), more.end());
        ids_.push_back(sbatch({}, words, dependency, script));
        OutputSet ledger;
        ledger.add(ledgerIn(output_), joined(ids_, "\n") + "\n");
        ledger.commit();
        return ids_.back();
    }

    /// Through a job that does nothing, and starts when all the others have ended. If they are cancelled, it ends too.
    void wait() {
        Words words = forWaiting(options_);
        words.emplace_back("--wait");
        Words plainEnvironment{"env"};
        for (const char* name : {"EXCLUSIVE", "GRES", "GPUS", "GPUS_PER_NODE", "MEM_PER_NODE", "MEM_PER_CPU"})
            plainEnvironment.push_back(concat("--unset=SBATCH_", name));
        sbatch(plainEnvironment, words, "afterany:" + joined(ids_, ":"), "true");
        fs::remove(ledgerIn(output_));
    }

    /// Returns what to add to the error.
    std::string giveUp() {
        if (ids_.empty()) return {};
        const bool cancelled = cancel(ids_);
        return concat("; the jobs before it, ", joined(ids_, ", "),
                      cancelled ? ", were cancelled" : ", are still queued: scancel them");
    }

private:
    std::string sbatch(Words command, const Words& options, const std::string& dependency,
                       const std::string& script) const {
        command.insert(command.end(), {"sbatch", "--parsable", "--job-name=bake", "--chdir=" + output_.string(),
                                       "--kill-on-invalid-dep=yes", concat("--output=", kWorkFolder, "/slurm/%j.log")});
        command.insert(command.end(), options.begin(), options.end());
        if (!dependency.empty()) command.push_back("--dependency=" + dependency);
        command.push_back("--wrap=" + script);
        const ProcessResult result = runProcess(command, Capture::Output);
        std::string id = result.output.substr(0, result.output.find_first_of(";\n"));
        if (id.empty()) throw Error("sbatch refused a job, for the reason above");
        return id;
    }

    Path output_;
    const Words& options_;
    Words ids_;
};

/// On those of the jobs before it that were submitted; empty if none was.
std::string dependencyOf(const Job& job, const std::map<size_t, Words>& ids) {
    std::string dependency;
    for (const size_t earlier : job.after) {
        if (ids.contains(earlier)) dependency += ":" + ids.at(earlier).back();
    }
    return dependency.empty() ? "" : "afterok" + dependency;
}

/// The `whole` jobs wait for none and share arrays. Returns the ids under which each job runs.
std::map<size_t, Words> submitAll(std::span<const Job> jobs, const std::vector<size_t>& whole,
                                  const std::vector<size_t>& others, Submitter& slurm) {
    std::map<size_t, Words> ids;
    for (size_t first = 0; first < whole.size(); first += kLargestArray) {
        const size_t count = std::min(kLargestArray, whole.size() - first);
        std::string script = "set --";
        for (size_t i = 0; i < count; ++i) script += " " + jobs[whole[first + i]].script();
        const std::string array =
            slurm.submit(script + "; shift $SLURM_ARRAY_TASK_ID; exec sh $1", {concat("--array=0-", count - 1)}, "");
        for (size_t i = 0; i < count; ++i) ids[whole[first + i]] = {concat(array, "_", i)};
    }
    for (const size_t index : others) {
        const Job& job = jobs[index];
        const std::string dependency = dependencyOf(job, ids);
        if (job.shards == 0) {
            ids[index] = {slurm.submit("exec sh " + job.script(), {}, dependency)};
            continue;
        }
        const std::string shards =
            slurm.submit(concat("exec sh ", job.script(), " --shard $SLURM_ARRAY_TASK_ID/", job.shards),
                         {concat("--array=1-", job.shards)}, dependency);
        const Path kept = "." / Path(job.outputs[0]).parent_path() / "shards";
        const std::string merge = slurm.submit(
            concat("sh ", job.script(), " --merge --shard 1/", job.shards, " && rm -r ", shellQuoted(kept.string())),
            {}, "afterok:" + shards);
        ids[index] = {shards, merge};
    }
    return ids;
}

}  // namespace

void cancelAbandonedJobs(const Path& output, Journal& journal) {
    if (!fs::exists(ledgerIn(output))) return;
    std::istringstream lines{std::string(asText(readFile(ledgerIn(output))))};
    const Words ids{std::istream_iterator<std::string>(lines), {}};
    const auto anyLeft = [&] {
        return !answerOf({"squeue", "--noheader", "--name=bake", "--jobs=" + joined(ids, ",")}).empty();
    };
    if (!ids.empty() && !cancel(ids) && anyLeft())
        journal.warn(concat("the Slurm jobs ", joined(ids, ", "),
                            " of an earlier run could not be cancelled, and may write over this bake"));
    // Slurm's own patience with a cancelled job is 30 seconds by default.
    constexpr int kMostSeconds = 40;
    for (int second = 0; second < kMostSeconds && !ids.empty() && anyLeft(); ++second)
        std::this_thread::sleep_for(std::chrono::seconds(1));
    fs::remove(ledgerIn(output));
}

std::string bakeOnSlurm(std::span<const Job> jobs, const Path& output, const std::vector<std::string>& options) {
    const std::string pending = runProcess(ninjaCommand(output, {"-n"}), Capture::Output).output;
    std::vector<size_t> whole, others;
    for (size_t i = 0; i < jobs.size(); ++i) {
        if (pending.find("(" + jobs[i].id + ")") == std::string::npos) continue;
        (jobs[i].shards == 0 && jobs[i].after.empty() ? whole : others).push_back(i);
        fs::remove(output / jobs[i].report);
    }
    if (whole.empty() && others.empty()) return {};
    fs::remove_all(logsIn(output));
    fs::create_directories(logsIn(output));
    Submitter slurm(fs::absolute(output), options);
    std::map<size_t, Words> ids;
    try {
        ids = submitAll(jobs, whole, others, slurm);
        slurm.wait();
    } catch (const Error& error) {
        throw Error(error.what(), slurm.giveUp());
    }

    Words adopt = ninjaCommand(output, {"-k", "0"});
    adopt.insert(adopt.begin(), {"env", "BAKE_ADOPT=1"});
    runProcess(adopt, Capture::OutputAndErrors);
    std::string printed;
    for (const auto& log : fs::directory_iterator(logsIn(output))) printed += asText(readFile(log));
    for (const auto& [index, steps] : ids) {
        if (fs::exists(output / jobs[index].report)) continue;
        for (const std::string& id : steps)
            printed += concat(jobs[index].id, " left no result: Slurm job ", id, " is ", stateOf(id), "\n");
    }
    return printed;
}

}  // namespace bake
