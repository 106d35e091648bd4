#include "common/manual.h"

#include "bake/core/names.h"
#include "common/help.h"

namespace bake {
namespace {

std::string roff(const std::string& text) {
    std::string escaped = "\\&";
    for (const char letter : text) {
        switch (letter) {
            case '-': escaped += "\\-"; break;
            case '\\': escaped += "\\e"; break;
            case '\'': escaped += "\\(aq"; break;
            default: escaped += letter;
        }
    }
    return escaped + "\n";
}

}  // namespace

std::string manualText(const About& about, const Flags& flags) {
    std::string text =
        concat(".TH ", about.name, " 1 \"\" \"bake ", BAKE_VERSION, "\"\n.SH NAME\n", about.name, " \\- ",
               roff(about.summary), ".SH SYNOPSIS\n", roff(usageLine(about, flags)), ".SH OPTIONS\n");
    for (const Flag& flag : flags.all())
        text +=
            concat(".TP\n.B ", roff(concat(flag.name, " ", flag.positional() ? "" : flag.unit)), roff(describe(flag)));
    return concat(text, ".SH EXAMPLE\n", roff(about.name + " " + about.example));
}

std::string completionText(const About& about, const Flags& flags) {
    std::string names = "--help --version", cases;
    for (const Flag& flag : flags.all()) {
        if (flag.positional()) continue;
        names += " " + flag.longName();
        std::string choices;
        for (const std::string& choice : flag.choices) choices += choice + " ";
        if (!choices.empty()) cases += concat("        ", flag.longName(), ") words='", choices, "' ;;\n");
    }
    const std::string function = "_" + safeName(about.name);
    return concat(function, "() {\n    local words=\n    [[ $2 == -* ]] && words='", names, "'\n    case $3 in\n",
                  cases,
                  "    esac\n    mapfile -t COMPREPLY < <(compgen -W \"$words\" -- \"$2\")\n}\ncomplete -o default -F ",
                  function, " ", about.name, "\n");
}

std::string keysText(const Flags& flags) {
    std::string text;
    for (const Flag& flag : flags.all()) {
        const char* kind = flag.kind == Flag::Kind::Switch ? " switch\n" : flag.unit == "FILE" ? " file\n" : " value\n";
        if (!flag.positional()) text += flag.key() + kind;
    }
    return text;
}

}  // namespace bake
