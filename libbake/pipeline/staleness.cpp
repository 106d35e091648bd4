#include "bake/pipeline/staleness.h"

#include "bake/core/file_stamp.h"
#include "bake/core/hash.h"
#include "bake/core/output_set.h"
#include "bake/gltf/uri.h"

namespace bake {

ContentHashes::ContentHashes(const Path& output) : store_(output / kWorkFolder / "hashes.json") {
    try {
        const Json stored = Json::parse(asText(readFile(store_)));
        for (const Json& entry : stored.items()) loaded_[entry[0].text()] = {entry[1].text(), entry[2].text()};
    } catch (const Error&) {
        // The files are read again.
    }
}

std::string ContentHashes::of(const Path& file) try {
    const FileStamp stamp = fileStampOf(file);
    if (stamp.text.empty()) return {};
    for (const auto* known : {&asked_, &loaded_}) {
        const auto found = known->find(file);
        if (found != known->end() && found->second.stamp == stamp.text) return (asked_[file] = found->second).hash;
    }
    std::string hash = contentHash(readFile(file));
    // A file could change again within the same tick of its clock, and some file systems tick every two seconds.
    constexpr double kLongestTick = 2;
    if (std::abs(stamp.secondsAgo) > kLongestTick) asked_[file] = {stamp.text, hash};
    return hash;
} catch (const Error&) {
    return {};
}

void ContentHashes::save() const {
    if (asked_ == loaded_) return;
    Json stored = Json::array();
    for (const auto& [file, entry] : asked_) stored.push(Json::array({file, entry.stamp, entry.hash}));
    OutputSet files;
    files.add(store_, stored.dump());
    files.commit();
}

bool isStale(const Job& job, const Asset& asset, const Path& output, ContentHashes& hashes) try {
    const Json report = reportOf(job, output);
    if (report.null() || isMarkedIncomplete(output / job.report)) return true;
    const auto changed = [&](const Json& input) {
        return input["changed_during_run"].flag() || hashes.of(output / input["path"].text()) != input["xxh128"].text();
    };
    const auto hasArrived = [&](const Json& warning) {
        const std::string missing = missingFileIn(warning.text());
        return !missing.empty() && findReferencedFile(asset.file.parent_path(), missing).has_value();
    };
    const auto isThere = [](const Path& file) { return std::filesystem::exists(file); };
    return std::ranges::any_of(report["inputs"].items(), changed) ||
           std::ranges::any_of(report["warnings"].items(), hasArrived) ||
           !std::ranges::all_of(filesOf(job, output), isThere);
} catch (const Error&) {
    return true;  // the report is damaged
}

}  // namespace bake
