// Names that people and files give: matching them, and making them safe to show or to use.
#pragma once

#include <span>
#include <string>
#include <string_view>

namespace bake {

/// ASCII letters only.
std::string lowerCase(std::string_view text);

/// With each control character replaced by a space, so that it stays one line and cannot steer a terminal.
std::string printable(std::string_view text);

/// Fit to be a file's stem, and not too long. Letters and digits of any script stay, as do `_` and `-`; ASCII's other
/// signs, spaces, control characters and bytes that are not UTF-8 become `_`.
std::string safeName(std::string_view name);

/// As text or an attribute's value in HTML or XML. Control characters and bytes that are not UTF-8 are replaced.
std::string escapedForMarkup(std::string_view text);

/// `*` in the pattern matches any run of characters; nothing else is special.
bool matchesWildcard(std::string_view pattern, std::string_view name);

/// "; did you mean 'x'?" for the known name nearest to a mistyped one. Empty if none is known.
std::string suggestion(std::string_view typed, std::span<const std::string> known);

}  // namespace bake
