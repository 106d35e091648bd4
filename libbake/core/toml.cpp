#include "bake/core/toml.h"

#include <toml++/toml.h>

#include <algorithm>
#include <array>
#include <charconv>

#include "bake/core/files.h"
#include "bake/core/names.h"
#include "bake/format/limits.h"

namespace bake {
namespace {

constexpr const char* kSlashAdvice =
    "between double quotes a backslash is an escape, so write paths with forward slashes";

std::string shortestText(double value) {
    std::array<char, 32> digits{};
    return {digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), value).ptr};
}

TomlValue convert(const toml::node& node, int depth) {
    using Kind = TomlValue::Kind;
    TomlValue value{.line = int(node.source().begin.line)};
    if (depth > kMaxNesting) throw Error("line ", value.line, ": nested past the limit of ", kMaxNesting);
    if (const auto* table = node.as_table()) {
        for (const auto& [key, child] : *table) {
            value.children.push_back(convert(child, depth + 1));
            value.children.back().key = key.str();
        }
        std::ranges::stable_sort(value.children, {}, &TomlValue::line);
    } else if (const auto* array = node.as_array()) {
        value.kind = Kind::Array;
        for (const toml::node& child : *array) value.children.push_back(convert(child, depth + 1));
    } else if (const auto* string = node.as_string()) {
        value.kind = Kind::String;
        value.text = string->get();
    } else if (const auto* integer = node.as_integer()) {
        value.kind = Kind::Number;
        value.text = std::to_string(integer->get());
    } else if (const auto* real = node.as_floating_point()) {
        value.kind = Kind::Number;
        value.text = shortestText(real->get());
    } else if (const auto* boolean = node.as_boolean()) {
        value.kind = Kind::Boolean;
        value.text = concat(boolean->get() ? "true" : "false");
    } else {
        throw Error("line ", value.line, ": no setting is a date or a time; put it in quotes");
    }
    return value;
}

}  // namespace

TomlValue parseToml(ByteSpan bytes) {
    try {
        return convert(toml::parse(decodeText(bytes)), 0);
    } catch (const toml::parse_error& error) {
        const std::string_view cause = error.description();
        const bool escape =
            cause.find("escape") != std::string_view::npos || cause.find("unicode") != std::string_view::npos;
        throw Error("line ", error.source().begin.line, ": ", cause, escape ? concat("; ", kSlashAdvice) : "");
    }
}

Path typedPath(const std::string& text, const Path& folder) {
    std::error_code ignored;
    if (std::filesystem::exists(folder / text, ignored)) return text;
    if (printable(text) != text) throw Error("'", printable(text), "' holds a control character; ", kSlashAdvice);
    std::string slashed = text;
    std::ranges::replace(slashed, '\\', '/');
    return slashed;
}

}  // namespace bake
