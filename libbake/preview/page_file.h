// How a file is compressed inside the viewer's page. data/viewer/embedded.js undoes it.
#pragma once

#include "bake/format/bytes.h"
#include "bake/format/json.h"

namespace bake {

/// An object with `bytes`, a zlib stream in base64, which every browser inflates; and `steps`, one for each `block`
/// bytes of the file. In a block with a step above 0, each byte had the one that far before it subtracted.
/// That turns smooth texels into small numbers, which deflate to about three quarters.
Json packedForPage(ByteSpan file);

}  // namespace bake
