#include "common/help.h"

#include <sstream>

namespace bake {
namespace {

constexpr size_t kWidth = 100, kHelpColumn = 28;

/// Continues `line` with the words of `text`, breaking to `indent`.
std::string wrap(std::string line, const std::string& text, size_t indent) {
    std::string done;
    // A label that leaves no gap before the text gets a line of its own.
    if (!line.empty() && line.size() + 2 > indent) {
        done = line + "\n";
        line.clear();
    }
    line.resize(indent, ' ');
    std::istringstream words(text);
    for (std::string word; words >> word;) {
        if (line.size() > indent && line.size() + 1 + word.size() > kWidth) {
            done += line + "\n";
            line.assign(indent, ' ');
        }
        line += (line.size() > indent ? " " : "") + word;
    }
    return done + line + "\n";
}

}  // namespace

std::string usageLine(const About& about, const Flags& flags) {
    std::string line = about.name;
    for (const Flag& flag : flags.all()) {
        if (flag.positional()) line += flag.isRequired ? concat(" ", flag.name) : concat(" [", flag.name, "]");
        if (!flag.positional() && flag.isRequired) {
            line += concat(" ", flag.name.substr(0, flag.name.find(',')), " ", flag.unit);
        }
    }
    return line + " [flags]";
}

std::string describe(const Flag& flag) {
    return concat(flag.help, flag.kind == Flag::Kind::List && !flag.positional() ? " May be repeated." : "",
                  flag.defaultText.empty() ? "" : concat(" Default: ", flag.defaultText, "."));
}

std::string helpText(const About& about, const Flags& flags) {
    std::string text = concat(wrap("", about.summary, 0), "\nUsage: ", usageLine(about, flags), "\n\n");
    for (const Flag& flag : flags.all()) {
        std::string label = concat("  ", flag.name, flag.positional() || flag.unit.empty() ? "" : " " + flag.unit);
        if (const size_t comma = flag.name.find(','); comma != std::string::npos) label.insert(comma + 3, 1, ' ');
        text += wrap(label, describe(flag), kHelpColumn);
    }
    text += wrap("  -h, --help", "Print this page.", kHelpColumn);
    text += wrap("  --version", "Print the version.", kHelpColumn);
    return concat(text, "\nExample: ", about.name, " ", about.example, "\n");
}

}  // namespace bake
