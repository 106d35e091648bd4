// A tool's command line as plain data: help, config files and --report are all made from it.
#pragma once

#include <deque>
#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "bake/core/files.h"

namespace bake {

struct About {
    std::string name;
    std::string summary;
    std::string example;    ///< The arguments of one typical call.
    int failureStatus = 1;  ///< The exit status for bad input or a failed bake.
};

struct Flag {
    enum class Kind { Switch, Number, Text, File, List };

    std::string name;  ///< "--size" or "-o,--output"; without a dash, a positional argument such as "SCENE".
    std::string unit;  ///< What stands for the value in help: "METRES".
    std::string help;
    Kind kind = Kind::Text;
    std::vector<std::string> choices;
    /// Takes one value as typed, and throws an Error if it is not allowed.
    std::function<void(const std::string&)> set;
    /// The current values. Before parsing, that is the default.
    std::function<std::vector<std::string>()> get;
    std::string defaultText;  ///< What help shows as the default; empty for none.
    bool isRequired = false;
    bool isWritten = false;  ///< It names an output: a folder if its unit is DIR, and otherwise a file.
    bool given = false;      ///< Set by parsing.

    Flag& required() {
        isRequired = true;
        return *this;
    }
    /// The run is refused before its work if this cannot be written.
    Flag& written() {
        isWritten = true;
        return *this;
    }
    /// For a default that is a rule, not a value: "a tenth of the scene's diagonal".
    Flag& byDefault(std::string text) {
        defaultText = std::move(text);
        return *this;
    }
    bool positional() const { return !name.starts_with('-'); }
    /// The last of its names, with its dashes.
    std::string longName() const { return name.substr(name.find(',') + 1); }
    /// Its name in a config file or a report: lower case, with no leading dashes.
    std::string key() const;
};

/// Binds flags to variables, whose present values are the defaults. A value out of range is refused, never clamped.
class Flags {
public:
    Flag& toggle(std::string name, bool& value, std::string help);
    Flag& number(std::string name, std::string unit, int& value, int low, int high, std::string help);
    Flag& number(std::string name, std::string unit, float& value, float low, float high, std::string help);
    Flag& text(std::string name, std::string unit, std::string& value, std::string help);
    Flag& path(std::string name, std::string unit, Path& value, std::string help);
    /// May be given many times.
    Flag& list(std::string name, std::string unit, std::vector<std::string>& values, std::string help);
    /// For values with a syntax of their own, such as "960x540". `parse` throws an Error for a bad one.
    Flag& custom(std::string name, std::string unit, std::function<void(const std::string&)> parse, std::string help);

    template <class Value>
    Flag& choice(const std::string& name, Value& value, const std::vector<std::pair<std::string, Value>>& options,
                 const std::string& help) {
        std::vector<std::string> names;
        std::string current;
        for (const auto& option : options) {
            names.push_back(option.first);
            if (option.second == value) current = option.first;
        }
        const auto pick = [&value, options](size_t index) { value = options[index].second; };
        return choiceByIndex(name, names, current, pick, help);
    }

    /// The usual `-o`, which is required. It is the only way to let a tool replace one of its own inputs.
    Flag& output(std::string unit, Path& value, std::string help);

    /// Adds a rule that spans flags. It runs after parsing, and an Error from it is bad usage.
    void check(std::function<void()> rule) { checks_.push_back(std::move(rule)); }

    std::deque<Flag>& all() { return flags_; }
    const std::deque<Flag>& all() const { return flags_; }
    const std::vector<std::function<void()>>& checks() const { return checks_; }
    /// What `-o` names; empty if the tool has none.
    Path outputPath() const { return output_ != nullptr ? *output_ : Path(); }

private:
    Flag& add(Flag flag);
    Flag& choiceByIndex(std::string name, const std::vector<std::string>& names, const std::string& current,
                        const std::function<void(size_t)>& pick, std::string help);

    std::deque<Flag> flags_;
    std::vector<std::function<void()>> checks_;
    const Path* output_ = nullptr;
};

/// A whole string as a number in [low, high]. Throws an Error that gives the range.
int parseNumber(const std::string& text, int low, int high);
float parseNumber(const std::string& text, float low, float high);

}  // namespace bake
