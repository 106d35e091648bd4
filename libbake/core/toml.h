// The only door to toml++.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "bake/format/bytes.h"

namespace bake {

/// A TOML value that remembers its line. Scalars are kept as text, the way they would be typed after a flag.
struct TomlValue {
    enum class Kind { String, Number, Boolean, Array, Table };

    Kind kind = Kind::Table;
    std::string key;  ///< Its name, if it is an entry of a table.
    int line = 0;
    std::string text;
    std::vector<TomlValue> children;  ///< An array's items, or a table's entries in the order of the file.

    bool scalar() const { return kind != Kind::Array && kind != Kind::Table; }
};

/// Takes UTF-8 or UTF-16, with or without a byte-order mark. Throws an Error that gives the line.
TomlValue parseToml(ByteSpan bytes);

/// Text that names a file from `folder`. A backslash parts folders, as on Windows, unless a file has that very name.
/// Throws an Error if TOML has taken one for an escape.
std::filesystem::path typedPath(const std::string& text, const std::filesystem::path& folder);

}  // namespace bake
