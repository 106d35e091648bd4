#include "bake/core/names.h"

#include <algorithm>
#include <bit>
#include <numeric>
#include <utility>
#include <vector>

#include "bake/format/error.h"
#include "bake/format/json.h"

namespace bake {
namespace {

/// Levenshtein's distance, keeping one row of its table.
size_t editDistance(std::string_view a, std::string_view b) {
    std::vector<size_t> row(b.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    for (const char letter : a) {
        size_t diagonal = row[0];
        ++row[0];
        for (size_t j = 0; j < b.size(); ++j) {
            const size_t best = std::min({row[j] + 1, row[j + 1] + 1, diagonal + (letter == b[j] ? 0 : 1)});
            diagonal = std::exchange(row[j + 1], best);
        }
    }
    return row.back();
}

struct Character {
    char32_t code = 0;
    size_t size = 1;  ///< In bytes.
};

/// A byte that starts no character of UTF-8 gives code 0.
Character firstCharacter(std::string_view text) {
    const auto lead = uint8_t(text[0]);
    if (lead < 0x80) return {lead};
    const auto size = size_t(std::countl_one(lead));
    if (size < 2 || size > 4 || size > text.size()) return {};
    char32_t code = lead & (0x7f >> size);
    for (const char next : text.substr(1, size - 1)) {
        if ((next & 0xc0) != 0x80) return {};
        code = code << 6 | char32_t(next & 0x3f);
    }
    constexpr char32_t kLeastOfSize[] = {0, 0, 0x80, 0x800, 0x10000};
    return code < kLeastOfSize[size] || code > 0x10ffff ? Character{} : Character{code, size};
}

/// Past ASCII, all but what cannot be seen or steers the text around it. The two joiners spell Persian and Indic words.
bool belongsInName(char32_t code) {
    if (code < 0x80)
        return (code >= 'a' && code <= 'z') || (code >= 'A' && code <= 'Z') || (code >= '0' && code <= '9') ||
               code == '-';
    constexpr std::pair<char32_t, char32_t> kLeftOut[] = {{0x80, 0xa9},     {0xab, 0xb4},     {0x61c, 0x61c},
                                                          {0x2000, 0x200b}, {0x200e, 0x206f}, {0x3000, 0x3002},
                                                          {0xd800, 0xdfff}, {0xfeff, 0xfeff}, {0xfff0, 0xffff}};
    return std::ranges::none_of(kLeftOut,
                                [&](const auto& range) { return code >= range.first && code <= range.second; });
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
    constexpr size_t kMostBytes = 200;
    std::string safe;
    while (!name.empty()) {
        const auto [code, size] = firstCharacter(name);
        const std::string_view kept = belongsInName(code) ? name.substr(0, size) : "_";
        if (safe.size() + kept.size() > kMostBytes) break;
        safe += kept;
        name.remove_prefix(size);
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
    // Each piece between two stars takes its first match, which leaves the most for those after it.
    for (star = pattern.find('*'); star != std::string_view::npos; star = pattern.find('*')) {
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
