#include "bake/gltf/marks.h"

#include <charconv>
#include <optional>

#include "bake/core/names.h"
#include "bake/gltf/gltf_parts.h"
#include "bake/gltf/hierarchy.h"

namespace bake {
namespace {

/// As large as a scene may be, in metres.
constexpr float kLargestMark = 1e12f;

const std::vector<std::string>& markKeys() {
    static const std::vector<std::string> keys{"bake",        "bake_group",  "bake_lightmap_scale",
                                               "bake_radius", "bake_shadow", "bake_bounce"};
    return keys;
}

/// Exporters write one property as a number, as a truth value or as text, so all three are brought to text.
std::string textOf(const Json& value) {
    if (value.kind() == Json::Kind::Boolean) return value.flag() ? "true" : "false";
    if (value.kind() == Json::Kind::Number) return Json(value.number()).dump(false);
    if (value.kind() != Json::Kind::String) return {};
    const std::string text = value.text();
    const size_t first = text.find_first_not_of(" \t");
    return first == std::string::npos ? "" : text.substr(first, text.find_last_not_of(" \t") + 1 - first);
}

std::optional<double> numberIn(std::string text) {
    std::ranges::replace(text, ',', '.');
    double number = 0;
    const auto [end, fault] = std::from_chars(text.data(), text.data() + text.size(), number);
    if (fault != std::errc() || end != text.data() + text.size()) return {};
    return number;
}

std::optional<bool> truthIn(const std::string& text) {
    const std::string word = lowerCase(text);
    if (word == "true" || word == "yes" || word == "on") return true;
    if (word == "false" || word == "no" || word == "off") return false;
    if (const std::optional<double> number = numberIn(text)) return *number != 0;
    return {};
}

bool setKind(const std::string& word, Marks& marks) {
    marks.occluderOnly |= word == "occluder";
    marks.ignored |= word == "ignore";
    marks.fixed |= word == "static";
    for (const LightMode mode : {LightMode::Static, LightMode::Dynamic, LightMode::Realtime, LightMode::Mixed}) {
        if (word != nameOf(mode)) continue;
        marks.mode = mode;
        return true;
    }
    return word == "occluder" || word == "ignore";
}

/// Returns what the key takes if `value` is none of that. A number out of range is an Error.
std::string setMark(const std::string& name, const std::string& key, const std::string& value, Marks& marks) {
    if (key == "bake")
        return setKind(lowerCase(value), marks) ? ""
                                                : "the marks are static, dynamic, realtime, mixed, occluder and ignore";
    if (key == "bake_group") {
        marks.group = value;
        marks.mode = LightMode::Dynamic;
        return {};
    }
    if (key == "bake_shadow") {
        const std::optional<bool> truth = truthIn(value);
        marks.shadow = truth.value_or(marks.shadow);
        return truth ? "" : key + " is true or false";
    }
    const std::optional<double> number = numberIn(value);
    if (!number) return key + " is a number";
    if (!(*number >= 0 && *number < kLargestMark))
        throw Error("'", name, "' has a ", key, " that is negative or too large");
    if (key == "bake_lightmap_scale") marks.lightmapScale *= float(*number);
    if (key == "bake_radius") marks.radius = float(*number);
    if (key == "bake_bounce") marks.bounce = float(*number);
    return {};
}

Json valueOf(const GivenMark& mark) {
    if (mark.key == "bake" || mark.key == "bake_group") return mark.value;
    if (mark.key == "bake_shadow") return truthIn(mark.value).value_or(true);
    return numberIn(mark.value).value_or(0);
}

/// A node's own word counts over its light's, so a mark for a light is written on the nodes that hold it.
std::vector<std::string> namesOfNode(const Gltf& gltf, const Json& node) {
    std::vector<std::string> names{node["name"].text()};
    const Json& light = node["extensions"]["KHR_lights_punctual"]["light"];
    if (!light.null())
        names.push_back(gltf.json["extensions"]["KHR_lights_punctual"]["lights"][light.index()]["name"].text());
    return names;
}

bool isUnder(const std::vector<int>& parents, size_t node, const std::vector<bool>& chosen) {
    for (int above = parents[node]; above >= 0; above = parents[size_t(above)]) {
        if (chosen[size_t(above)]) return true;
    }
    return false;
}

void applyMark(Gltf& gltf, const GivenMark& mark) {
    std::vector<std::string> known;
    bool matched = false;
    const auto matches = [&](const std::string& name) {
        if (!name.empty()) known.push_back(name);
        const bool match = matchesWildcard(mark.pattern, name);
        matched |= match;
        return match;
    };
    std::vector<bool> chosen;
    for (size_t node = 0; node < gltf.json["nodes"].size(); ++node)
        chosen.push_back(std::ranges::any_of(namesOfNode(gltf, gltf.json["nodes"][node]), matches));
    // A scale multiplies all the way down the tree and then the material's, so each surface must get it only once.
    const bool once = mark.key == "bake_lightmap_scale";
    const bool onNodes = matched;
    const std::vector<int> parents = parentsOf(gltf);
    for (size_t node = 0; node < chosen.size(); ++node) {
        if (!chosen[node] || (once && isUnder(parents, node, chosen))) continue;
        editExtras(gltf.json.at("nodes").at(node)).at(mark.key) = valueOf(mark);
    }
    if (!(once && onNodes)) {
        for (size_t material = 0; material < gltf.json["materials"].size(); ++material) {
            if (matches(gltf.json["materials"][material]["name"].text()))
                editExtras(gltf.json.at("materials").at(material)).at(mark.key) = valueOf(mark);
        }
    }
    if (!matched)
        throw Error("the mark for '", mark.pattern, "' names no node, light or material",
                    suggestion(mark.pattern, known));
}

}  // namespace

const char* nameOf(LightMode mode) {
    if (mode == LightMode::Static) return "static";
    if (mode == LightMode::Mixed) return "mixed";
    return mode == LightMode::Dynamic ? "dynamic" : "realtime";
}

Marks readMarks(const Json& owner, Marks marks, const Path& source, Journal& journal) {
    // `bake` comes last, so that it has the last word on the mode.
    for (auto key = markKeys().rbegin(); key != markKeys().rend(); ++key) {
        const std::string value = textOf(owner["extras"][*key]);
        if (value.empty()) continue;
        const std::string name = owner["name"].text();
        const std::string wanted = setMark(name, *key, value, marks);
        if (!wanted.empty()) journal.warn(concat(source, ": '", name, "' is marked '", value, "'; ", wanted));
    }
    // A bake records a mixed light as real-time, which is how a reader that knows no shadowmask should draw it.
    if (marks.mode == LightMode::Realtime && owner["extras"].has(kShadowmaskKey)) marks.mode = LightMode::Mixed;
    return marks;
}

void writeMarks(Json& owner, const Marks& marks) {
    if (marks.mode != LightMode::Static || marks.fixed) editExtras(owner).at("bake") = nameOf(marks.mode);
    if (marks.occluderOnly || marks.ignored) editExtras(owner).at("bake") = marks.ignored ? "ignore" : "occluder";
    if (!marks.group.empty()) editExtras(owner).at("bake_group") = marks.group;
    if (marks.lightmapScale != 1) editExtras(owner).at("bake_lightmap_scale") = marks.lightmapScale;
    if (!marks.shadow) editExtras(owner).at("bake_shadow") = false;
    if (marks.bounce != 1) editExtras(owner).at("bake_bounce") = marks.bounce;
}

GivenMark parseMark(const std::string& text) {
    // A name may hold colons and equals signs, and so may a group's.
    const size_t colon = text.rfind(":bake") != std::string::npos ? text.rfind(":bake") : text.rfind(':');
    const size_t equals = text.find('=', colon);
    if (colon == 0 || equals == std::string::npos || equals + 1 == text.size())
        throw Error("give it as NAME:KEY=VALUE, such as 'Fence*:bake_shadow=false'");
    GivenMark mark{text.substr(0, colon), text.substr(colon + 1, equals - colon - 1), text.substr(equals + 1)};
    if (std::ranges::find(markKeys(), mark.key) == markKeys().end())
        throw Error("'", mark.key, "' is no mark", suggestion(mark.key, markKeys()));
    Marks unused;
    const std::string wanted = setMark(mark.pattern, mark.key, mark.value, unused);
    if (!wanted.empty()) throw Error("'", mark.value, "' will not do: ", wanted);
    return mark;
}

void applyMarks(Document& document, std::span<const GivenMark> marks) {
    Gltf& gltf = document.gltf();
    for (const GivenMark& mark : marks) namingFile(gltf.source, [&] { applyMark(gltf, mark); });
}

}  // namespace bake
