// From what a scene says of another file to that file's bytes. Nothing is ever fetched from a network.
#pragma once

#include <optional>

#include "bake/core/files.h"

namespace bake {

/// Finds `reference` from `folder`, forgiving backslashes, percent escapes and letter case. If that fails, it looks for
/// the bare file name in `folder` and in its `textures`, since exporters write the paths of the artist's machine.
std::optional<Path> findReferencedFile(const Path& folder, const std::string& reference);

/// Call it before reading a file that a scene names. With links followed, one outside `root` is an Error; with no root,
/// one outside the scene's folder is a warning.
void admitFile(const Path& file, const Path& scene, const Path& root, Journal& journal);

/// admitFile() for the file that a URI leads to, if there is one.
void admitUri(const std::string& uri, const Path& scene, const Path& root, Journal& journal);

/// How a message says that a file is missing, and the reference in a message that says so; empty in any other.
std::string missingFileWords(const std::string& reference);
std::string missingFileIn(const std::string& message);

/// The bytes of a data URI, or of a file near `scene`. Throws an Error that names what is missing.
Bytes readUri(const std::string& uri, const Path& scene, Journal& journal);

}  // namespace bake
