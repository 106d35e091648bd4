#pragma once

#include <filesystem>
#include <string>

#include "bake/core/journal.h"
#include "bake/format/bytes.h"

namespace bake {

using Path = std::filesystem::path;

/// The whole of a regular file, which may be empty. Throws an Error that names the file.
Bytes readFile(const Path& path);

/// As readFile, for anything that a bake depends on: it refuses an empty file, and notes the path in the journal,
/// from where it reaches --report and --depfile.
Bytes readInput(const Path& path, Journal& journal);

/// Text as UTF-8 without a byte-order mark, from UTF-8 or UTF-16 of either byte order.
std::string decodeText(ByteSpan bytes);

/// The extension with its dot, in lower case.
std::string lowerExtension(const Path& path);

}  // namespace bake
