// The tool runs that bake a project. Each is a script, so that Ninja and Slurm run the very same thing.
#pragma once

#include "bake/format/json.h"
#include "bake/pipeline/project.h"

namespace bake {

/// Where the scripts, the Ninja file and intermediate files lie, below the output.
constexpr std::string_view kWorkFolder = ".bake";

/// Paths are relative to the output folder, in which it runs.
struct Job {
    std::string id;
    size_t asset = 0;
    std::vector<std::string> command, outputs;
    std::string report;         ///< It exists if and only if the job's last run succeeded.
    std::vector<size_t> after;  ///< The earlier jobs whose outputs it reads.
    int shards = 0;             ///< Above 0 if its script takes `--shard I/N` and `--merge`.

    /// An export has no `outputs`: only its report says what it wrote.
    bool exports() const { return outputs.empty(); }
    std::string script() const { return concat(kWorkFolder, "/", id, ".sh"); }
};

std::vector<Job> planJobs(std::span<const Asset> assets, const Path& tools);

/// Throws an Error if a job would write over one of the project's own files.
void protectSources(std::span<const Job> jobs, std::span<const Asset> assets, const Path& output);

/// Writes the scripts and the Ninja file, and removes the report of each job that is stale, which makes Ninja run it.
/// No date of a source or a tool counts.
void writePlan(std::span<const Job> jobs, std::span<const Asset> assets, const Path& output);

/// Removes the files of exports that the project no longer has, which Ninja does not know of.
void removeFormerExports(std::span<const Job> jobs, const Path& output);

/// After a bake: takes the hashes of its sources, so that the next run need not read them.
void rememberSources(std::span<const Job> jobs, const Path& output);

/// Null if the job's last run did not succeed.
Json reportOf(const Job& job, const Path& output);

/// Job::outputs, and what else its last run wrote.
std::vector<Path> filesOf(const Job& job, const Path& output);

/// The command that runs Ninja on the plan.
std::vector<std::string> ninjaCommand(const Path& output, std::initializer_list<std::string> more);

struct AssetOutcome {
    bool baked = true;
    double bytes = 0;  ///< Of the files that go to the device: its export's, if it has one.
    double lightsOnATexel = 0;
    std::map<std::string, double> costs;  ///< Those of kExportCosts that its export reports.
    std::vector<std::string> overBudget;
    std::vector<std::string> warnings;
    std::vector<std::string> toolWarnings;  ///< What its jobs said when they ran.
    std::vector<Path> inputs;
};

/// From the jobs' reports.
std::vector<AssetOutcome> outcomesOf(std::span<const Job> jobs, std::span<const Asset> assets, const Path& output);

}  // namespace bake
