#include "bake/pipeline/plan.h"

#include <set>

#include "bake/core/hash.h"
#include "bake/core/names.h"
#include "bake/core/output_set.h"
#include "bake/core/process.h"
#include "bake/format/json.h"
#include "bake/format/lightmap_pages.h"
#include "bake/image/preview_sky.h"
#include "bake/pipeline/budget.h"
#include "bake/pipeline/find_files.h"
#include "bake/pipeline/further_pages.h"
#include "bake/pipeline/staleness.h"

namespace bake {
namespace {

using Words = std::vector<std::string>;

/// In the id of an export's job.
constexpr const char* kExportMark = "export.";

class Planner {
public:
    explicit Planner(Path tools) : tools_(std::move(tools)) {}

    std::vector<Job> jobs;

    void plan(const Asset& asset, size_t index) {
        asset_ = &asset;
        index_ = index;
        const size_t first = jobs.size();
        addBake(asset);
        if (asset.shipped) addExport(*asset.shipped, first);
    }

private:
    void addBake(const Asset& asset) {
        if (asset.kind == AssetKind::Mesh)
            return add("cones", "bake-visibility-cones", {asset.file}, {asset.folder + ".glb"}, asset.settings);
        add("fgd", "bake-fgd-lut", {}, {in("fgd.ktx2")});
        if (!asset.sky.empty()) addCubemaps(asset.kind == AssetKind::Scene ? asset.environment : asset.settings);
        if (asset.kind == AssetKind::Environment) return;

        add("specocc", "bake-specocc-lut", {}, {in("specocc.ktx2")});
        const std::string source = asset.cones ? concat(kWorkFolder, "/", idOf("cones"), ".glb") : asset.file.string();
        if (asset.cones) add("cones", "bake-visibility-cones", {asset.file}, {source}, *asset.cones);
        Words outputs{in("scene.glb")};
        for (const char* name : kPageFiles) outputs.push_back(in(name));
        if (!asset.sky.empty()) outputs.push_back(in(kPreviewSkyFile));
        if (asset.settings.contains("probes"))
            outputs.insert(outputs.end(),
                           {in("probes.bin"), in("probes.json"), in("keyed_probes.bin"), in("keyed_probes.json")});
        if (asset.settings.contains("directional") && !asset.settings.at("directional").empty())
            outputs.insert(outputs.end(), {in("direction.ktx2"), in("direction.bin")});
        if (asset.settings.contains("mixed") && !asset.settings.at("mixed").empty())
            outputs.push_back(in("shadowmask.ktx2"));
        if (asset.settings.contains("reflections"))
            outputs.insert(outputs.end(), {in("reflections.ktx2"), in("reflections.json")});
        add("lightmap", "bake-receivers", {source}, outputs, asset.settings, asset.folder);
        jobs.back().shards = asset.shards;
        if (asset.cones) jobs.back().after = {jobs.size() - 2};
    }

    /// It follows every job from `first` on. Another target or folder makes it another job, whose files go.
    void addExport(const AssetExport& shipped, size_t first) {
        const std::string place = shipped.folder + shipped.settings.at("target").front();
        const std::string step = kExportMark + contentHash(asBytes(place)).substr(0, 6);
        add(step, kExportTool, {"./" + asset_->folder}, {}, shipped.settings, shipped.folder);
        Job& job = jobs.back();
        job.report = concat(kWorkFolder, "/", job.id, ".json");
        for (size_t earlier = first; earlier + 1 < jobs.size(); ++earlier) job.after.push_back(earlier);
    }

    std::string in(const std::string& name) const { return (Path(asset_->folder) / name).lexically_normal(); }

    std::string idOf(const std::string& step) const {
        return concat(safeName(asset_->file.stem().string()), "-", step, "-",
                      contentHash(asBytes(concat(int(asset_->kind), asset_->folder))).substr(0, 6));
    }

    void addCubemaps(ToolSettings settings) {
        add("env", "prefilter-cubemap", {asset_->sky}, {in("env.ktx2"), in("env.json")}, settings);
        settings.erase("size");
        settings["lobe"] = {"--lobe=charlie"};
        if (asset_->sheen)
            add("sheen", "prefilter-cubemap", {asset_->sky}, {in("sheen.ktx2"), in("sheen.json")}, settings);
    }

    void add(const std::string& step, const char* tool, const Words& inputs, const Words& outputs,
             const ToolSettings& settings = {}, const std::string& target = {}) {
        Job job{idOf(step), index_, {tools_ / tool}, outputs};
        job.command.insert(job.command.end(), inputs.begin(), inputs.end());
        job.command.push_back("--output=" + (target.empty() ? outputs[0] : target));
        for (const auto& setting : settings)
            job.command.insert(job.command.end(), setting.second.begin(), setting.second.end());
        job.report = asset_->kind == AssetKind::Mesh ? concat(kWorkFolder, "/", job.id, ".json")
                                                     : in(concat(".reports/", step, ".json"));
        jobs.push_back(std::move(job));
    }

    Path tools_;
    const Asset* asset_ = nullptr;
    size_t index_ = 0;
};

/// The project's files that a job read. Its other inputs are jobs' outputs, which are relative.
std::vector<Path> sourcesIn(const Json& report) {
    std::vector<Path> sources;
    for (const Json& input : report["inputs"].items()) {
        if (input["path"].text().starts_with('/')) sources.emplace_back(input["path"].text());
    }
    return sources;
}

std::vector<Path> outputsIn(const Json& report, const Path& output) {
    std::vector<Path> files;
    for (const Json& file : report["outputs"].items()) files.push_back(output / file["path"].text());
    return files;
}

/// What a job's last run wrote besides Job::outputs.
std::vector<Path> unlistedOutputs(const Job& job, const Path& output) {
    if (job.exports()) return outputsIn(reportOf(job, output), output);
    const Path first = output / job.outputs[0];
    return Path(job.command[0]).filename() == "bake-receivers" ? furtherPageFiles(first.parent_path())
                                                               : std::vector<Path>();
}

/// All of an export ships, and then nothing else does. A baked folder's pictures are for people.
double shippedBytes(const Job& job, const Asset& asset, const Path& output) {
    double bytes = 0;
    for (const Path& file : filesOf(job, output)) {
        const bool picture = file.extension() == ".exr" || file.extension() == ".png";
        const bool ships = asset.shipped ? job.exports() : !picture && file.parent_path().filename() != kWorkFolder;
        if (ships) bytes += double(std::filesystem::file_size(file));
    }
    return bytes;
}

/// It names the jobs that it follows, so that it changes when one of them is added or removed.
std::string scriptOf(const Job& job, std::span<const Job> jobs, const std::string& toolHash) {
    std::string follows;
    for (const size_t earlier : job.after) follows += concat("# After ", jobs[earlier].id, ".\n");
    std::string command;
    for (const std::string& word : job.command) command += shellQuoted(word) + " ";
    command += "--quiet ${BAKE_THREADS:+--threads \"$BAKE_THREADS\"} \"$@\"";
    const std::string report = shellQuoted("./" + job.report);
    return concat("# For the tool whose hash is ", toolHash, ".\n", follows,
                  "# With BAKE_ADOPT set, the job has run on a cluster, and Ninja only takes note of the result.\n",
                  "[ -z \"$BAKE_ADOPT\" ] || exec test -f ", report, "\nrm -f ", report, "\n",
                  job.shards > 0 ? concat("[ \"$1\" != --shard ] || exec ", command, "\n") : "", "exec ", command,
                  " --report ", report, "\n");
}

std::string forNinja(const std::string& text) {
    std::string escaped;
    for (const char letter : printable(text))
        escaped += letter == '$' || letter == ' ' || letter == ':' ? std::string{'$', letter} : std::string{letter};
    return escaped;
}

bool addIfChanged(OutputSet& files, const Path& path, const std::string& text) {
    const bool changed = !std::filesystem::exists(path) || asText(readFile(path)) != text;
    if (changed) files.add(path, text);
    return changed;
}

}  // namespace

std::vector<Job> planJobs(std::span<const Asset> assets, const Path& tools) {
    Planner planner(tools);
    for (size_t index = 0; index < assets.size(); ++index) planner.plan(assets[index], index);
    return std::move(planner.jobs);
}

void protectSources(std::span<const Job> jobs, std::span<const Asset> assets, const Path& output) {
    std::set<Path> sources;
    for (const Asset& asset : assets)
        sources.insert({std::filesystem::weakly_canonical(asset.file), std::filesystem::weakly_canonical(asset.sky)});
    for (const Job& job : jobs) {
        Words files = job.outputs;
        if (const auto& shipped = assets[job.asset].shipped; shipped && job.exports())
            files.push_back(shipped->folder + "/scene.glb");
        for (const std::string& file : files) {
            if (sources.contains(std::filesystem::weakly_canonical(std::filesystem::absolute(output / file)))) {
                throw Error("baking would write over the source ", output / file, "; choose another -o");
            }
        }
    }
}

void writePlan(std::span<const Job> jobs, std::span<const Asset> assets, const Path& output) {
    OutputSet files;
    ContentHashes hashes(output);
    std::map<std::string, std::string> toolHashes;
    std::string ninja =
        concat("builddir = ", kWorkFolder, "\nrule bake\n  command = BAKE_PARENT=$$PPID exec sh $script\n");
    std::vector<bool> stale;
    for (const Job& job : jobs) {
        ninja += "build";
        for (const std::string& file : job.outputs) ninja += " " + file;
        ninja += concat(" ", job.report, ": bake", job.after.empty() ? "" : " ||");
        for (const size_t earlier : job.after) ninja += " " + jobs[earlier].report;
        ninja += concat("\n  script = ", job.script(), "\n  description = ", forNinja(assets[job.asset].name), " (",
                        job.id, ")\n");

        const auto [tool, added] = toolHashes.try_emplace(job.command[0]);
        if (added) tool->second = hashes.of(tool->first);
        const bool newScript = addIfChanged(files, output / job.script(), scriptOf(job, jobs, tool->second));
        const bool followsStale = std::ranges::any_of(job.after, [&](size_t earlier) { return stale[earlier]; });
        stale.push_back(newScript || followsStale || isStale(job, assets[job.asset], output, hashes));
        // Before the new script is in place, so that a kill between the two cannot make the job look done.
        if (stale.back()) std::filesystem::remove(output / job.report);
    }
    addIfChanged(files, output / kWorkFolder / "build.ninja", ninja);
    files.commit();
}

void removeFormerExports(std::span<const Job> jobs, const Path& output) {
    for (const Path& name : expandGlob(output / kWorkFolder, concat("*-", kExportMark, "*.json"))) {
        const Job former{.report = concat(kWorkFolder, "/", name)};
        if (std::ranges::count(jobs, former.report, &Job::report) > 0) continue;
        for (const Path& file : outputsIn(reportOf(former, output), output)) {
            std::error_code notEmpty;
            std::filesystem::remove(file, notEmpty);
            std::filesystem::remove(file.parent_path(), notEmpty);
        }
        std::filesystem::remove(output / former.report);
    }
}

void rememberSources(std::span<const Job> jobs, const Path& output) {
    ContentHashes hashes(output);
    std::set<Path> files;
    for (const Job& job : jobs) {
        files.insert(job.command[0]);
        const Json report = reportOf(job, output);
        for (const Json& input : report["inputs"].items()) files.insert(output / input["path"].text());
    }
    for (const Path& file : files) hashes.of(file);
    hashes.save();
}

Json reportOf(const Job& job, const Path& output) {
    if (!std::filesystem::exists(output / job.report)) return {};
    const Bytes text = readFile(output / job.report);
    return namingFile(output / job.report, [&] { return Json::parse(asText(text)); });
}

std::vector<Path> filesOf(const Job& job, const Path& output) {
    std::vector<Path> files = unlistedOutputs(job, output);
    for (const std::string& file : job.outputs) {
        if (std::ranges::count(files, output / file) == 0) files.push_back(output / file);
    }
    return files;
}

std::vector<std::string> ninjaCommand(const Path& output, std::initializer_list<std::string> more) {
    Words command{"env", "-C", output, "ninja", "-f", concat(kWorkFolder, "/build.ninja")};
    command.insert(command.end(), more);
    return command;
}

std::vector<AssetOutcome> outcomesOf(std::span<const Job> jobs, std::span<const Asset> assets, const Path& output) {
    std::vector<AssetOutcome> outcomes(assets.size());
    for (const Job& job : jobs) {
        AssetOutcome& outcome = outcomes[job.asset];
        const Json report = reportOf(job, output);
        outcome.baked &= !report.null();
        if (!outcome.baked) continue;
        outcome.bytes += shippedBytes(job, assets[job.asset], output);
        for (const char* cost : kExportCosts) {
            if (job.exports() && report["counts"].has(cost)) outcome.costs[cost] = report["counts"][cost].number();
        }
        std::ranges::copy(sourcesIn(report), std::back_inserter(outcome.inputs));
        for (const Json& warning : report["warnings"].items()) outcome.toolWarnings.push_back(warning.text());
        const double lights = report["counts"]["most_lights_on_a_texel"].real(0);
        outcome.lightsOnATexel = std::max(outcome.lightsOnATexel, lights);
    }
    for (size_t i = 0; i < assets.size(); ++i) {
        if (outcomes[i].baked) holdToBudget(assets[i], output, outcomes[i]);
    }
    return outcomes;
}

}  // namespace bake
