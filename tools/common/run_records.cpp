#include "common/run_records.h"

#include "bake/core/file_stamp.h"
#include "bake/core/hash.h"
#include "bake/format/json.h"

namespace bake {
namespace {

Json settingOf(const Flag& flag) {
    const std::vector<std::string> values = flag.get();
    if (flag.kind == Flag::Kind::List) return Json::arrayOf(values);
    if (values.empty()) return {};
    const bool literal = flag.kind == Flag::Kind::Number || flag.kind == Flag::Kind::Switch;
    return literal ? Json::parse(values.front()) : Json(values.front());
}

Json objectOf(const Journal::Figures& figures) {
    Json object = Json::object();
    for (const auto& [name, value] : figures) object.at(name) = value;
    return object;
}

Json decisionsOf(const Journal& journal) {
    Json list = Json::array();
    for (const Journal::Decision& decision : journal.decisions())
        list.push(Json::object({{"node", decision.node}, {"role", decision.role}, {"detail", decision.detail}}));
    return list;
}

}  // namespace

double secondsSince(std::chrono::steady_clock::time_point start) {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

std::string reportText(const About& about, const Flags& flags, const Journal& journal,
                       const std::vector<OutputSet::File>& outputs, std::chrono::steady_clock::time_point start) {
    const double seconds = secondsSince(start);
    Json read = Json::array(), written = Json::array(), settings = Json::object();
    for (const Path& path : journal.inputs()) {
        const Bytes bytes = readFile(path);
        Json input = Json::object({{"path", path.string()}, {"bytes", bytes.size()}, {"xxh128", contentHash(bytes)}});
        // Then the hash may not be that of what was baked.
        if (const double age = fileStampOf(path).secondsAgo; age >= 0 && age < secondsSince(start))
            input.at("changed_during_run") = true;
        read.push(std::move(input));
    }
    for (const auto& file : outputs) written.push(Json::object({{"path", file.path.string()}, {"bytes", file.size}}));
    for (const Flag& flag : flags.all()) settings.at(flag.key()) = settingOf(flag);
    return Json::object({{"format_version", 1},
                         {"tool", about.name},
                         {"version", BAKE_VERSION},
                         {"inputs", read},
                         {"outputs", written},
                         {"settings", settings},
                         {"seconds", seconds},
                         {"stages", objectOf(journal.stageSeconds())},
                         {"counts", objectOf(journal.counts())},
                         {"decisions", decisionsOf(journal)},
                         {"warnings", Json::arrayOf(journal.warnings())}})
        .dump();
}

std::string rolesText(const Journal& journal) {
    std::map<std::string, size_t> counts;
    for (const Journal::Decision& decision : journal.decisions()) ++counts[decision.role];
    std::string text;
    for (const auto& [role, count] : counts) text += concat(text.empty() ? "roles found: " : ", ", count, " ", role);
    return text;
}

}  // namespace bake
