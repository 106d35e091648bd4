#include "common/command_line.h"

#include <CLI/CLI.hpp>

#include "bake/core/names.h"

namespace bake {
namespace {

[[noreturn]] void refuseExtra(const std::string& word, const Flags& flags) {
    if (!word.starts_with('-')) throw Error("unexpected argument '", word, "'");
    std::vector<std::string> known;
    for (const Flag& flag : flags.all()) known.push_back(flag.longName());
    const std::string name = word.substr(0, word.find('='));
    throw Error("unknown flag ", name, suggestion(name, known));
}

}  // namespace

Request parseCommandLine(int argc, const char* const* argv, Flags& flags) {
    // For the build and for bake-project, which is why help does not list them.
    const std::string only = argc == 2 ? argv[1] : "";
    if (only == "--print-manual") return Request::Manual;
    if (only == "--print-completion") return Request::Completion;
    if (only == "--print-keys") return Request::Keys;
    CLI::App app;
    app.allow_extras();
    app.set_version_flag("--version", "version");
    std::vector<CLI::Option*> options;
    for (const Flag& flag : flags.all()) {
        CLI::Option* option = flag.kind == Flag::Kind::Switch ? app.add_flag(flag.name) : app.add_option(flag.name);
        const bool greedy = flag.kind == Flag::Kind::List && flag.positional();
        if (greedy) option->expected(0, CLI::detail::expected_max_vector_size)->allow_extra_args();
        options.push_back(option->take_all());
    }
    try {
        app.parse(argc, argv);
    } catch (const CLI::CallForHelp&) {
        return Request::Help;
    } catch (const CLI::CallForVersion&) {
        return Request::Version;
    } catch (const CLI::ParseError& error) {
        throw Error(error.what());
    }
    for (const std::string& word : app.remaining()) {
        if (word != "--") refuseExtra(word, flags);
    }
    for (size_t i = 0; i < options.size(); ++i) {
        Flag& flag = flags.all()[i];
        for (const std::string& value : options[i]->results()) {
            const bool bare = flag.kind == Flag::Kind::Switch && (value == "1" || value.empty());
            namingFile(flag.longName(), [&] { flag.set(bare ? "true" : value); });
            flag.given = true;
        }
    }
    return Request::Run;
}

}  // namespace bake
