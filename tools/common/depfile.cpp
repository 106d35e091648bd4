#include "common/depfile.h"

#include <algorithm>

namespace bake {
namespace {

enum class Side { Target, Prerequisite };

/// A sign that Make would act on before it expands the line is hidden in a function, and one that it would act on
/// afterwards is escaped, or is put into a wildcard that matches only itself.
std::string spelled(char letter, bool first, bool last, Side side) {
    switch (letter) {
        case ' ': return last ? "[\\ ]" : "\\ ";
        case '#': return "\\#";
        case ':': return "\\:";
        case '$': return "$$";
        case '=': return "$(if ,,=)";
        case ';': return "$(if ,,\\;)";
        case '|': return side == Side::Target ? "|" : "\\|";
        case '%': return side == Side::Target ? "\\%" : "%";
        case '\\': return "[\\\\]";
        case '*': return "[*]";
        case '?': return "[?]";
        case '[': return "[[]";
        case '&': return last ? "[&]" : "&";
        case '~': return first ? "[~]" : "~";
        default: return uint8_t(letter) < ' ' ? "?" : std::string(1, letter);
    }
}

std::string spelled(const Path& path, Side side) {
    const std::string& name = path.native();
    std::string text = name == "define" || name == "undefine" ? "./" : "";
    for (size_t i = 0; i < name.size(); ++i) text += spelled(name[i], i == 0, i + 1 == name.size(), side);
    return text;
}

bool ninjaCanSpell(const Path& path) {
    const std::string& name = path.native();
    const auto known = [](uint8_t letter) {
        return letter >= 0x80 || std::isalnum(letter) != 0 ||
               std::string_view("+,/_.~(){}]@!- #$:").find(char(letter)) != std::string_view::npos;
    };
    return std::ranges::all_of(name, known) && !name.starts_with('~') && !name.ends_with(' ');
}

}  // namespace

std::string depfileText(const Path& target, const std::vector<Path>& inputs) {
    std::string rule = spelled(target, Side::Target) + ":", comment, emptyRules;
    for (const Path& input : inputs) {
        rule += " \\\n  " + spelled(input, Side::Prerequisite);
        emptyRules += concat("\n", spelled(input, Side::Target), ":\n");
        // Ninja reads a comment as more inputs. The first word is no file, and the rest let it accept the empty rule.
        if (!ninjaCanSpell(input)) comment += " # Ninja-cannot-spell " + spelled(input, Side::Target);
    }
    return concat(rule, comment, "\n", emptyRules);
}

}  // namespace bake
