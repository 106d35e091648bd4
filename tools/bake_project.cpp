#include <algorithm>
#include <cstdio>
#include <cstdlib>

#include "bake/core/file_lock.h"
#include "bake/core/names.h"
#include "bake/core/process.h"
#include "bake/pipeline/find_files.h"
#include "bake/pipeline/further_pages.h"
#include "bake/pipeline/slurm.h"
#include "common/tool.h"

namespace bake {
namespace {

struct Options {
    Path project, folder, output, root;
    std::string profile;
    std::vector<std::string> slurmOptions;
    int jobs = 2;
    bool slurm = false;

    bool init() const { return project == "init"; }
};

void declare(Flags& flags, Options& options) {
    flags.path("PROJECT", "", options.project, "A project's TOML file; or the word init, to write a first one.")
        .required();
    flags.path("FOLDER", "", options.folder, "After init: the folder of assets to write project.toml in.");
    flags.output("DIR", options.output, "The folder to bake into.").isRequired = false;
    flags.text("--profile", "NAME", options.profile, "One of the project's profiles, for a tier of devices.");
    flags.path("--root", "DIR", options.root,
               "Each mesh and scene may name any file in this folder, and none outside it.");
    flags.number("--jobs", "N", options.jobs, 1, 1024, "Tools to run at once. Each uses all the threads.");
    flags.toggle("--slurm", options.slurm, "Bake on a Slurm cluster that shares these folders, and wait for it.");
    flags.list("--slurm-option", "TEXT", options.slurmOptions,
               "Passed to sbatch, as in --slurm-option=--cpus-per-task=16.");
    flags.check([&] {
        if (options.init() && options.folder.empty()) throw Error("init needs a FOLDER");
        if (!options.init() && !options.folder.empty()) throw Error("unexpected argument '", options.folder, "'");
        if (!options.init() && options.output.empty()) throw Error("-o is required");
    });
}

void writeFirstProject(const Path& folder, Run& run) {
    const Path file = folder / "project.toml";
    if (std::filesystem::exists(file)) throw Error(file.string(), ": is already there; move it away to start again");
    run.outputs.add(file, firstProjectFor(folder));
}

void confine(std::vector<Asset>& assets, const Path& root) {
    const std::vector<std::string> flag{concat("--root=", std::filesystem::absolute(root).lexically_normal())};
    for (Asset& asset : assets) {
        if (asset.kind != AssetKind::Environment) asset.settings["root"] = flag;
        if (asset.cones) (*asset.cones)["root"] = flag;
    }
}

/// Returns whether Ninja is content.
bool bakeHere(const Options& options, bool quiet) {
    std::vector<std::string> command = ninjaCommand(options.output, {"-k", "0", "-j", concat(options.jobs)});
    if (!quiet) return runProcess(command).status == 0;
    command.emplace_back("--quiet");
    const ProcessResult result = runProcess(command, Capture::Output);
    if (!result.output.starts_with("ninja: no work")) std::fputs(result.output.c_str(), stderr);
    return result.status == 0;
}

void work(const Options& options, Run& run) {
    if (options.init()) return writeFirstProject(options.folder, run);
    const Bytes text = readInput(options.project, run.journal);
    const std::vector<ToolKeys> keys = askToolKeys(programFolder());
    const Path folder = std::filesystem::absolute(options.project).parent_path();
    std::vector<Asset> assets =
        namingFile(options.project, [&] { return parseProject(text, folder, options.output, options.profile, keys); });
    if (!options.root.empty()) confine(assets, options.root);
    const std::vector<Job> jobs = planJobs(assets, programFolder());
    namingFile(options.project, [&] { protectSources(jobs, assets, options.output); });

    // Ninja and the tools hold the lock too, so that it outlasts them even if this process is killed.
    std::filesystem::create_directories(options.output / kWorkFolder);
    const FileLock turn(options.output / kWorkFolder / "lock", FileLock::Kind::Inherited, [&] {
        if (!run.quiet)
            std::fputs(concat("bake-project: waiting for another run in ", options.output, "\n").c_str(), stderr);
    });
    cancelAbandonedJobs(options.output, run.journal);
    removeFormerExports(jobs, options.output);
    writePlan(jobs, assets, options.output);
    if (run.threads > 0) setenv("BAKE_THREADS", concat(run.threads).c_str(), 1);

    // Outputs of entries that the project no longer has would pass for this bake's.
    if (runProcess(ninjaCommand(options.output, {"-t", "cleandead"}), Capture::Output).status != 0) {
        throw Error(options.output.string(), ": Ninja does not run there; install ninja-build");
    }
    removeOrphanedPages(options.output);
    if (options.slurm) std::fputs(bakeOnSlurm(jobs, options.output, options.slurmOptions).c_str(), stderr);
    const bool finished = options.slurm || bakeHere(options, run.quiet);
    rememberSources(jobs, options.output);

    std::string faults;
    const std::vector<AssetOutcome> outcomes = outcomesOf(jobs, assets, options.output);
    for (size_t i = 0; i < assets.size(); ++i) {
        if (!outcomes[i].baked) faults += concat("; ", assets[i].name, " failed");
        for (const std::string& excess : outcomes[i].overBudget) faults += concat("; ", assets[i].name, ": ", excess);
        for (const std::string& warning : outcomes[i].warnings) run.journal.warn(concat(assets[i].name, ": ", warning));
        // They were shown when their jobs ran. A strict run fails on them, whenever that was.
        for (const std::string& warning : outcomes[i].toolWarnings) {
            if (run.strict) run.journal.warn(warning);
        }
        for (const Path& input : outcomes[i].inputs) run.journal.noteInput(input);
        const std::optional<AssetExport>& shipped = assets[i].shipped;
        const Path place = options.output / (shipped ? shipped->folder : assets[i].folder);
        run.summary.push_back(concat(assets[i].name, ": ", size_t(outcomes[i].bytes), " bytes for the device, in ",
                                     place.lexically_normal()));
    }
    const auto baked = std::ranges::count_if(outcomes, &AssetOutcome::baked);
    if (!faults.empty())
        throw Error(options.project.string(), ": ", baked, " of ", assets.size(), " assets baked", faults);
    if (!finished) throw Error(options.project.string(), ": Ninja stopped before the bake was done");
}

}  // namespace
}  // namespace bake

int main(int argc, char** argv) {
    return bake::runTool(argc, argv,
                         {"bake-project", "Bakes all the assets of a project, and of those only what is stale.",
                          "project.toml -o baked --profile low"},
                         bake::declare, bake::work);
}
