// What the image module asks of its OpenImageIO plugin.
#pragma once

#include "bake/core/plugin.h"
#include "bake/format/bytes.h"
#include "bake/image/image.h"

namespace bake {

struct StoredImage {
    Grid<Vec4> values;  ///< As in the file, with integers scaled to [0, 1]. A cubemap's faces lie one below another.
    bool srgb = false;
};

BAKE_PLUGIN_ENTRY void bakeDecodeImage(ByteSpan bytes, StoredImage& image);

}  // namespace bake
