#include "bake/gltf/plugin/wavefront_text.h"

#include <charconv>

#include "bake/core/names.h"

namespace bake {
namespace {

constexpr std::string_view kSpace = " \t\f\v";
constexpr size_t kNowhere = std::string_view::npos;

std::string_view trimmed(std::string_view text) {
    text.remove_prefix(std::min(text.find_first_not_of(kSpace), text.size()));
    return text.substr(0, text.find_last_not_of(kSpace) + 1);
}

std::string_view unquoted(std::string_view name) {
    const bool quoted = name.size() >= 2 && (name[0] == '"' || name[0] == '\'') && name.back() == name[0];
    return quoted ? name.substr(1, name.size() - 2) : name;
}

std::string_view withoutComment(std::string_view text) { return trimmed(text.substr(0, text.find('#'))); }

std::string_view takeWord(std::string_view& text) {
    const std::string_view word = text.substr(0, text.find_first_of(kSpace));
    text = trimmed(text.substr(word.size()));
    return word;
}

/// Takes the next word if it is a number, and not the last: that is the file's name.
std::optional<float> takeNumber(std::string_view& text) {
    std::string_view rest = text;
    const std::string_view word = takeWord(rest);
    float value = 0;
    const auto [end, failure] = std::from_chars(word.data(), word.data() + word.size(), value);
    if (failure != std::errc() || end != word.data() + word.size() || rest.empty() || !std::isfinite(value)) return {};
    text = rest;
    return value;
}

/// Calls `visit` with the keyword and the rest of each statement. A backslash at its end continues a line.
template <class Visit>
void forEachStatement(std::string_view text, const Visit& visit) {
    std::string continued;
    while (!text.empty()) {
        const size_t end = std::min(text.find_first_of("\r\n"), text.size());
        std::string_view line = trimmed(text.substr(0, end));
        text.remove_prefix(std::min(end + (text.substr(end).starts_with("\r\n") ? 2 : 1), text.size()));
        if (line.starts_with('#')) continue;
        if (line.ends_with('\\') && !text.empty()) {
            continued += concat(line.substr(0, line.size() - 1), " ");
            continue;
        }
        if (!continued.empty()) line = trimmed(continued += line);
        const std::string_view keyword = takeWord(line);
        if (!keyword.empty()) visit(keyword, line);
        continued.clear();
    }
}

void appendStatement(Bytes& bytes, std::string_view keyword, std::string_view rest) {
    appendBytes(bytes, asBytes(keyword));
    bytes.push_back(' ');
    appendBytes(bytes, asBytes(rest));
    bytes.push_back('\n');
}

/// A name may hold spaces, so a list is split only after an extension.
void appendLibraries(Bytes& bytes, std::string_view names) {
    while (!names.empty()) {
        const std::string lower = lowerCase(names);
        const size_t extension = std::min(lower.find(".mtl "), lower.find(".mtl\" "));
        const size_t end = extension == kNowhere ? names.size() : lower.find(' ', extension);
        appendStatement(bytes, "mtllib", unquoted(names.substr(0, end)));
        names = trimmed(names.substr(end));
        if (names.starts_with('#')) return;
    }
}

/// Up to three numbers, of which the third is for solid textures.
Vec2 takePair(std::string_view& text, float fallback) {
    const float u = takeNumber(text).value_or(fallback);
    const float v = takeNumber(text).value_or(fallback);
    takeNumber(text);
    return {u, v};
}

MapFacts parseMap(std::string_view keyword, std::string_view text, ModelFacts& facts) {
    MapFacts map;
    std::vector<std::string_view> leftOut;
    while (text.starts_with('-') && text.find_first_of(kSpace) != kNowhere) {
        const std::string_view option = takeWord(text);
        if (option == "-s") {
            map.scale = takePair(text, 1);
        } else if (option == "-o") {
            map.offset = takePair(text, 0);
        } else if (option == "-t") {
            if (takePair(text, 0) != Vec2{}) leftOut.push_back(option);
        } else if (option == "-mm") {
            if (takeNumber(text).value_or(0) != 0) leftOut.push_back(option);
            map.gain = takeNumber(text).value_or(1);
        } else {
            // Each of the others has one value.
            const std::string_view value = takeWord(text);
            if (option == "-clamp") map.clamp = value == "on";
            if (option == "-imfchan" && value != "m" && value != "l") leftOut.push_back(option);
        }
    }
    const size_t comment = text.find(" #");
    // "Map #1.png" is a name, and "map.png # oak" has a comment.
    if (comment != kNowhere && text.substr(0, comment).find('.') != kNowhere && text.find('.', comment) == kNowhere)
        text = trimmed(text.substr(0, comment));
    map.path = unquoted(text);
    for (const std::string_view option : leftOut)
        facts.warnings.push_back(concat("the option ", option, " of ", keyword, " '", map.path, "' is left out"));
    return map;
}

}  // namespace

Bytes cleanedObj(std::string_view text, ModelFacts& facts, std::set<std::string>& used) {
    facts.format = ModelFormat::Wavefront;
    facts.byBlender = text.starts_with("# Blender");
    Bytes libraries, body;
    body.reserve(text.size());
    forEachStatement(text, [&](std::string_view keyword, std::string_view rest) {
        if (keyword == "mtllib") return appendLibraries(libraries, rest);
        if (keyword == "usemtl") used.emplace(unquoted(rest));
        if (keyword == "surf")
            facts.warnings.emplace_back("its free-form surfaces are left out; export them as polygons");
        const bool named = keyword == "usemtl" || keyword == "o" || keyword == "g";
        appendStatement(body, keyword, named ? unquoted(rest) : withoutComment(rest));
    });
    body.insert(body.begin(), libraries.begin(), libraries.end());
    return body;
}

Bytes cleanedMtl(std::string_view text, ModelFacts& facts) {
    Bytes bytes(16, '\n');  // Assimp refuses a shorter file
    forEachStatement(text, [&](std::string_view written, std::string_view rest) {
        std::string keyword = lowerCase(written);
        if (keyword == "newmtl") {
            facts.materials.try_emplace(std::string(unquoted(rest)));
            return appendStatement(bytes, keyword, unquoted(rest));
        }
        if (keyword.starts_with("map_") || keyword == "bump" || keyword == "norm" || keyword == "disp" ||
            keyword == "refl") {
            const std::string name = concat("map", facts.maps.size());
            facts.maps[name] = parseMap(written, rest, facts);
            return appendStatement(bytes, keyword, name);
        }
        rest = withoutComment(rest);
        const bool color = keyword == "kd" || keyword == "ke" || keyword == "ks" || keyword == "ka" || keyword == "tf";
        if (color && (rest.starts_with("spectral") || rest.starts_with("xyz"))) {
            facts.warnings.push_back(concat("'", written, " ", rest, "' is left out; give the colour as RGB"));
            return;
        }
        if (color || keyword == "ns" || keyword == "ni" || keyword == "tr" || keyword == "pr" || keyword == "pm") {
            keyword[0] = char(std::toupper(keyword[0]));
        } else if (keyword != "d" && keyword != "illum") {
            return;  // Assimp tells statements by their first letter alone
        }
        if (rest.starts_with("-halo")) takeWord(rest);
        const bool grey = color && rest.find_first_of(kSpace) == kNowhere;
        appendStatement(bytes, keyword, grey ? concat(rest, " ", rest, " ", rest) : rest);
    });
    return bytes;
}

}  // namespace bake
