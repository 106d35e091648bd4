#pragma once

#include <string>

#include "bake/format/bytes.h"

namespace bake {

/// XXH3-128 as 32 hexadecimal digits, as `xxh128sum` prints it. It detects change; it does not resist forgery.
std::string contentHash(ByteSpan bytes);

}  // namespace bake
