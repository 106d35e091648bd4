// What artists say of nodes, lights and materials: in a file's extras, or beside the file.
#pragma once

#include "bake/gltf/document.h"

namespace bake {

/// A mark that is given with no edit to the file.
struct GivenMark {
    std::string pattern;  ///< The name of nodes, lights or materials, with `*` as a wildcard.
    std::string key, value;
};

/// Reads "NAME:KEY=VALUE". Throws an Error for another shape, an unknown key, or a value that the key cannot take.
GivenMark parseMark(const std::string& text);

/// Writes the marks into the extras of all that they name, later ones over earlier ones and over the file's own.
/// A pattern that matches nothing is an Error.
void applyMarks(Document& document, std::span<const GivenMark> marks);

}  // namespace bake
