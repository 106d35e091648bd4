// A release's flags.json lists each tool's flags: names, kind, default, and the values that must still be taken, which
// are every choice, or both ends of a range. What each flag does is tested in tests/commands.
#include "compatibility/releases.h"

namespace bake::test {
namespace {

using Words = std::vector<std::string>;

void forEachTool(const std::function<void(const std::string& tool, const std::vector<Json>& flags)>& check) {
    for (const Path& file : frozen("flags.json")) {
        const Json tools = Json::parse(readText(file));
        for (const JsonMember& tool : tools.members()) {
            INFO(tool.key << ", as in " << file);
            check(tool.key, tool.value.items());
        }
    }
}

std::string longNameOf(const Json& flag) { return flag["names"].items().back().text(); }

/// The paragraph of a help page that starts with the flag's names, on one line. Empty if there is none.
std::string helpEntryOf(const std::string& help, const Json& flag) {
    std::string label;
    for (const Json& name : flag["names"].items()) label += (label.empty() ? "" : ", ") + name.text();
    const size_t start = help.find("\n  " + label + " ");
    if (start == std::string::npos) return {};
    return help.substr(start + 1, help.find('\n', start + 1) - start - 1);
}

/// Joins each entry's continued lines.
std::string unwrapped(std::string help) {
    const std::string continuation = "\n   ";
    for (size_t at = help.find(continuation); at != std::string::npos; at = help.find(continuation, at))
        help.replace(at, help.find_first_not_of(' ', at + 1) - at, " ");
    return help;
}

TEST_CASE("help lists each released flag with its default, and the arguments in their order") {
    forEachTool([](const std::string& tool, const std::vector<Json>& flags) {
        const std::string help = unwrapped(succeeded(runTool({tool, "--help"})));
        CHECK(unwrapped(succeeded(runTool({tool, "-h"}))) == help);
        CHECK_THAT(succeeded(runTool({tool, "--version"})), Catch::StartsWith(tool + " "));
        std::string usage = "Usage: " + tool;
        for (const Json& flag : flags) {
            INFO(longNameOf(flag));
            const std::string entry = helpEntryOf(help, flag);
            CHECK(!entry.empty());
            if (flag.has("default")) CHECK_THAT(entry, Contains("Default: " + flag["default"].text() + "."));
            for (const Json& word : flag["offers"].items()) CHECK_THAT(entry, Contains(word.text()));
            if (flag["kind"].text() == "list") CHECK_THAT(entry, Contains("May be repeated"));
            if (flag["kind"].text() == "positional") usage += " " + longNameOf(flag);
        }
        std::string withoutBrackets = help;
        std::erase(withoutBrackets, '[');
        CHECK_THAT(withoutBrackets, Contains(usage));
    });
}

TEST_CASE("each released flag is taken under each of its names, with each of its values") {
    const TempFolder folder;
    forEachTool([&](const std::string& tool, const std::vector<Json>& flags) {
        Words command{tool};
        for (const Json& flag : flags) {
            for (const Json& name : flag["names"].items()) {
                if (flag["kind"].text() == "switch") command.push_back(name.text());
                for (const Json& value : flag["accepts"].items()) {
                    command.insert(command.end(), {name.text(), value.text()});
                    if (name.text().starts_with("--")) command.push_back(name.text() + "=" + value.text());
                }
            }
        }
        // The config file is read once every word has been taken, so a missing one stops the tool just there.
        command.insert(command.end(), {"--config", folder / "absent.toml"});
        CHECK_THAT(runTool(command).err, Contains("absent.toml: cannot be read"));
        command.insert(command.begin() + 1, "--never-a-flag");
        CHECK_THAT(runTool(command).err, Contains("unknown flag --never-a-flag"));
    });
}

std::string tomlValueOf(const Json& flag) {
    const std::string kind = flag["kind"].text();
    if (kind == "switch") return "true";
    if (kind == "list") return flag["accepts"].dump(false);
    const Json& last = flag["accepts"].items().back();
    return kind == "number" ? last.text() : last.dump(false);
}

TEST_CASE("each released flag is a key of a config file") {
    const TempFolder folder;
    forEachTool([&](const std::string& tool, const std::vector<Json>& flags) {
        std::string config;
        for (const Json& flag : flags) {
            const std::string name = longNameOf(flag);
            const bool isInput = flag["kind"].text() == "positional" || name == "--watch";
            if (isInput || name == "--config" || name == "--output") continue;
            config += name.substr(2) + " = " + tomlValueOf(flag) + "\n";
        }
        // With no input and no output, that is the first thing left to complain of.
        CHECK_THAT(runTool({tool, "--config", writeFile(folder / "all.toml", config)}).err, Contains("is required"));
    });
}

}  // namespace
}  // namespace bake::test
