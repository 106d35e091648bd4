#include "bake/core/names.h"

#include <algorithm>
#include <numeric>
#include <utility>
#include <vector>

#include "bake/format/error.h"
#include "bake/format/json.h"

namespace bake {
namespace {

size_t editDistance(std::string_view a, std::string_view b) {
    std::vector<size_t> row(b.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    for (const char letter : a) {
        size_t diagonal = row[0]++;
        for (size_t j = 0; j < b.size(); ++j) {
            const size_t best = std::min({row[j] + 1, row[j + 1] + 1, diagonal + (letter == b[j] ? 0 : 1)});
            diagonal = std::exchange(row[j + 1], best);
        }
    }
    return row.back();
}

}  // namespace

std::string lowerCase(std::string_view text) {
    std::string lower(text);
    for (char& letter : lower) {
        if (letter >= 'A' && letter <= 'Z') letter = char(letter - 'A' + 'a');
    }
    return lower;
}

std::string printable(std::string_view text) {
    std::string clean(text);
    std::ranges::replace_if(
        clean, [](unsigned char letter) { return letter < 0x20 || letter == 0x7f; }, ' ');
    return clean;
}

std::string safeName(std::string_view name) {
    std::string safe(name.substr(0, 200));
    for (char& c : safe) {
        if (!(c >= 'a' && c <= 'z') && !(c >= 'A' && c <= 'Z') && !(c >= '0' && c <= '9') && c != '-') c = '_';
    }
    return safe;
}

std::string escapedForMarkup(std::string_view text) {
    std::string escaped;
    // A round trip through JSON is what mends the encoding.
    for (const char letter : Json::parse(Json(printable(text)).dump()).text()) {
        const bool special = std::string_view("<>&\"'").find(letter) != std::string_view::npos;
        escaped += special ? concat("&#", int(letter), ";") : std::string(1, letter);
    }
    return escaped;
}

bool matchesWildcard(std::string_view pattern, std::string_view name) {
    size_t star = pattern.find('*');
    if (star == std::string_view::npos) return pattern == name;
    if (!name.starts_with(pattern.substr(0, star))) return false;
    name.remove_prefix(star);
    pattern.remove_prefix(star + 1);
    while ((star = pattern.find('*')) != std::string_view::npos) {
        const size_t found = name.find(pattern.substr(0, star));
        if (found == std::string_view::npos) return false;
        name.remove_prefix(found + star);
        pattern.remove_prefix(star + 1);
    }
    return name.ends_with(pattern);
}

std::string suggestion(std::string_view typed, std::span<const std::string> known) {
    const auto nearest =
        std::ranges::min_element(known, {}, [&](const std::string& name) { return editDistance(typed, name); });
    return nearest == known.end() ? "" : concat("; did you mean '", *nearest, "'?");
}

}  // namespace bake
