#include "common/run_records.h"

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

std::string escapedForMake(const Path& path) {
    std::string text;
    for (const char letter : path.string()) {
        if (letter == ' ' || letter == '#' || letter == ':') text += '\\';
        if (letter == '$') text += '$';
        text += letter;
    }
    return text;
}

}  // namespace

std::string reportText(const About& about, const Flags& flags, const Journal& journal,
                       const std::vector<OutputSet::File>& outputs, double seconds) {
    Json read = Json::array(), written = Json::array(), settings = Json::object();
    for (const Path& path : journal.inputs()) {
        const Bytes bytes = readFile(path);
        read.push(Json::object({{"path", path.string()}, {"bytes", bytes.size()}, {"xxh128", contentHash(bytes)}}));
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

std::string depfileText(const Path& target, const std::vector<Path>& inputs) {
    std::string text = escapedForMake(target) + ":";
    for (const Path& input : inputs) text += " \\\n  " + escapedForMake(input);
    return text + "\n";
}

}  // namespace bake
