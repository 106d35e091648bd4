#include "common/flags.h"

#include <algorithm>
#include <charconv>
#include <memory>

#include "bake/core/names.h"

namespace bake {
namespace {

using Values = std::vector<std::string>;

Values unlessEmpty(const std::string& value) { return value.empty() ? Values{} : Values{value}; }

template <class Number>
Number parseInRange(const std::string& text, Number low, Number high, const char* kind) {
    Number value{};
    const char* last = text.data() + text.size();
    const auto [end, failure] = std::from_chars(text.data() + (text.starts_with('+') ? 1 : 0), last, value);
    if (failure != std::errc() || end != last || !(value >= low && value <= high)) {
        throw Error("'", text, "' is not ", kind, " from ", low, " to the limit of ", high);
    }
    return value;
}

template <class Number>
Flag numberFlag(std::string&& name, std::string&& unit, Number& value, Number low, Number high, std::string&& help) {
    return {.name = std::move(name),
            .unit = std::move(unit),
            .help = std::move(help),
            .kind = Flag::Kind::Number,
            .set = [&value, low, high](const std::string& text) { value = parseNumber(text, low, high); },
            // A default outside the range stands for "not given".
            .get = [&value, low, high] { return value >= low && value <= high ? Values{concat(value)} : Values{}; }};
}

}  // namespace

int parseNumber(const std::string& text, int low, int high) { return parseInRange(text, low, high, "a whole number"); }

float parseNumber(const std::string& text, float low, float high) { return parseInRange(text, low, high, "a number"); }

std::string Flag::key() const {
    const std::string dashed = longName();
    return lowerCase(dashed.substr(dashed.find_first_not_of('-')));
}

Flag& Flags::add(Flag flag) {
    const Values defaults = flag.get();
    if (flag.kind != Flag::Kind::Switch && defaults.size() == 1) flag.defaultText = defaults.front();
    return flags_.emplace_back(std::move(flag));
}

Flag& Flags::toggle(std::string name, bool& value, std::string help) {
    const auto set = [&value](const std::string& text) {
        if (text != "true" && text != "false") throw Error("'", text, "' is neither true nor false");
        value = text == "true";
    };
    return add(
        {.name = std::move(name), .help = std::move(help), .kind = Flag::Kind::Switch, .set = set, .get = [&value] {
             return Values{value ? "true" : "false"};
         }});
}

Flag& Flags::number(std::string name, std::string unit, int& value, int low, int high, std::string help) {
    return add(numberFlag(std::move(name), std::move(unit), value, low, high, std::move(help)));
}

Flag& Flags::number(std::string name, std::string unit, float& value, float low, float high, std::string help) {
    return add(numberFlag(std::move(name), std::move(unit), value, low, high, std::move(help)));
}

Flag& Flags::text(std::string name, std::string unit, std::string& value, std::string help) {
    return add({.name = std::move(name),
                .unit = std::move(unit),
                .help = std::move(help),
                .set = [&value](const std::string& text) { value = text; },
                .get = [&value] { return unlessEmpty(value); }});
}

Flag& Flags::path(std::string name, std::string unit, Path& value, std::string help) {
    const auto set = [&value](const std::string& text) {
        if (text.empty()) throw Error("the path is empty");
        value = text;
    };
    return add({.name = std::move(name),
                .unit = std::move(unit),
                .help = std::move(help),
                .kind = Flag::Kind::File,
                .set = set,
                .get = [&value] { return unlessEmpty(value.string()); }});
}

Flag& Flags::list(std::string name, std::string unit, std::vector<std::string>& values, std::string help) {
    return add({.name = std::move(name),
                .unit = std::move(unit),
                .help = std::move(help),
                .kind = Flag::Kind::List,
                .set = [&values](const std::string& text) { values.push_back(text); },
                .get = [&values] { return values; }});
}

Flag& Flags::custom(std::string name, std::string unit, std::function<void(const std::string&)> parse,
                    std::string help) {
    const auto typed = std::make_shared<std::string>();
    return add({.name = std::move(name),
                .unit = std::move(unit),
                .help = std::move(help),
                .set =
                    [typed, parser = std::move(parse)](const std::string& text) {
                        *typed = text;
                        parser(text);
                    },
                .get = [typed] { return unlessEmpty(*typed); }});
}

Flag& Flags::choiceByIndex(std::string name, const std::vector<std::string>& names, const std::string& current,
                           const std::function<void(size_t)>& pick, std::string help) {
    std::string unit;
    for (const std::string& option : names) unit += (unit.empty() ? "" : "|") + option;
    const auto chosen = std::make_shared<std::string>(current);
    const auto set = [names, unit, pick, chosen](const std::string& text) {
        const auto found = std::ranges::find(names, text);
        if (found == names.end()) throw Error("'", text, "' is not one of ", unit);
        pick(size_t(found - names.begin()));
        *chosen = text;
    };
    return add(
        {.name = std::move(name), .unit = unit, .help = std::move(help), .choices = names, .set = set, .get = [chosen] {
             return unlessEmpty(*chosen);
         }});
}

Flag& Flags::output(std::string unit, Path& value, std::string help) {
    output_ = &value;
    return path("-o,--output", std::move(unit), value, std::move(help)).required().written();
}

}  // namespace bake
