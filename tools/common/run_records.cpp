#include "common/run_records.h"

#include <cmath>
#include <nlohmann/json.hpp>

#include "bake/core/hash.h"

namespace bake {
namespace {

using Json = nlohmann::ordered_json;

Json settingOf(const Flag& flag) {
    const std::vector<std::string> values = flag.get();
    if (flag.kind == Flag::Kind::List) return values;
    if (values.empty()) return nullptr;
    const bool literal = flag.kind == Flag::Kind::Number || flag.kind == Flag::Kind::Switch;
    return literal ? Json::parse(values.front()) : Json(values.front());
}

Json objectOf(const Journal::Figures& figures) {
    Json object = Json::object();
    for (const auto& [name, value] : figures) {
        object[name] = value == std::floor(value) && std::abs(value) < 1e15 ? Json(int64_t(value)) : Json(value);
    }
    return object;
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
    Json report = {{"format_version", 1},     {"tool", about.name},       {"version", BAKE_VERSION},
                   {"inputs", Json::array()}, {"outputs", Json::array()}, {"settings", Json::object()}};
    for (const Path& path : journal.inputs()) {
        const Bytes bytes = readFile(path);
        report["inputs"].push_back({{"path", path.string()}, {"bytes", bytes.size()}, {"xxh128", contentHash(bytes)}});
    }
    for (const auto& file : outputs) report["outputs"].push_back({{"path", file.path.string()}, {"bytes", file.size}});
    for (const Flag& flag : flags.all()) report["settings"][flag.key()] = settingOf(flag);
    report["seconds"] = seconds;
    report["stages"] = objectOf(journal.stageSeconds());
    report["counts"] = objectOf(journal.counts());
    report["warnings"] = journal.warnings();
    return report.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

std::string depfileText(const Path& target, const std::vector<Path>& inputs) {
    std::string text = escapedForMake(target) + ":";
    for (const Path& input : inputs) text += " \\\n  " + escapedForMake(input);
    return text + "\n";
}

}  // namespace bake
