#include "bake/pipeline/slurm.h"

#include "bake/core/process.h"

namespace bake {
namespace {

namespace fs = std::filesystem;
using Words = std::vector<std::string>;

/// Slurm's default MaxArraySize is 1001.
constexpr size_t kLargestArray = 1000;

struct Submitter {
    Path output;
    const Words& options;
    std::string everything = "afterany";

    Path logs() const { return output / kWorkFolder / "slurm"; }

    std::string submit(const std::string& script, const Words& more, const std::string& dependency) {
        Words command{"sbatch",
                      "--parsable",
                      "--job-name=bake",
                      "--chdir=" + output.string(),
                      "--kill-on-invalid-dep=yes",
                      concat("--output=", kWorkFolder, "/slurm/%j.log")};
        command.insert(command.end(), options.begin(), options.end());
        command.insert(command.end(), more.begin(), more.end());
        if (!dependency.empty()) command.push_back("--dependency=" + dependency);
        command.push_back("--wrap=" + script);
        const ProcessResult result = runProcess(command, Capture::Output);
        std::string id = result.output.substr(0, result.output.find_first_of(";\n"));
        if (id.empty()) throw Error("sbatch refused a job; its reason is above");
        everything += ":" + id;
        return id;
    }
};

}  // namespace

std::string bakeOnSlurm(std::span<const Job> jobs, const Path& output, const std::vector<std::string>& options) {
    const std::string pending = runProcess(ninjaCommand(output, {"-n"}), Capture::Output).output;
    std::vector<size_t> whole, sharded;
    for (size_t i = 0; i < jobs.size(); ++i) {
        if (pending.find("(" + jobs[i].id + ")") == std::string::npos) continue;
        (jobs[i].shards > 0 ? sharded : whole).push_back(i);
        fs::remove(output / jobs[i].report);
    }
    if (whole.empty() && sharded.empty()) return {};
    Submitter slurm{fs::absolute(output), options};
    fs::remove_all(slurm.logs()), fs::create_directories(slurm.logs());

    std::map<int, std::string> awaited;
    for (size_t first = 0; first < whole.size(); first += kLargestArray) {
        const size_t count = std::min(kLargestArray, whole.size() - first);
        std::string script = "set --";
        for (size_t i = 0; i < count; ++i) script += " " + jobs[whole[first + i]].script();
        const std::string array =
            slurm.submit(script + "; shift $SLURM_ARRAY_TASK_ID; exec sh $1", {concat("--array=0-", count - 1)}, "");
        for (size_t i = 0; i < count; ++i) awaited[int(whole[first + i])] = concat("afterok:", array, "_", i);
    }
    for (const size_t index : sharded) {
        const Job& job = jobs[index];
        const std::string shards =
            slurm.submit(concat("exec sh ", job.script(), " --shard $SLURM_ARRAY_TASK_ID/", job.shards),
                         {concat("--array=1-", job.shards)}, awaited[job.after]);
        const Path kept = "." / Path(job.outputs[0]).parent_path() / "shards";
        slurm.submit(
            concat("sh ", job.script(), " --merge --shard 1/", job.shards, " && rm -r ", shellQuoted(kept.string())),
            {}, "afterok:" + shards);
    }
    slurm.submit("true", {"--wait"}, std::string(slurm.everything));

    Words adopt = ninjaCommand(output, {"-k", "0"});
    adopt.insert(adopt.begin(), {"env", "BAKE_ADOPT=1"});
    runProcess(adopt, Capture::OutputAndErrors);
    std::string printed;
    for (const auto& log : fs::directory_iterator(slurm.logs())) printed += asText(readFile(log));
    return printed;
}

}  // namespace bake
