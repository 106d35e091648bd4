// Radiance's .hdr files.
#pragma once

#include "bake/format/bytes.h"
#include "bake/image/image.h"

namespace bake {

bool isRadiance(ByteSpan bytes);

/// Reads flat and run-length scanlines in all eight orientations, and undoes the header's EXPOSURE.
Image decodeRadiance(ByteSpan bytes);

}  // namespace bake
