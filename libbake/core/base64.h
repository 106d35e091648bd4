#pragma once

#include <string>

#include "bake/format/bytes.h"

namespace bake {

std::string encodeBase64(ByteSpan bytes);
/// Skips white space and padding. Throws an Error for any other stray character.
Bytes decodeBase64(std::string_view text);

}  // namespace bake
