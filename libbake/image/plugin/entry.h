// What the image module asks of its plugin, which holds OpenImageIO and Little CMS.
#pragma once

#include "bake/core/plugin.h"
#include "bake/format/bytes.h"
#include "bake/image/picture.h"

namespace bake {

struct StoredImage {
    Grid<Vec4> values;  ///< As in the file, with integers scaled to [0, 1]. Colour is not multiplied by alpha.
    bool floats = false;
    std::string colorSpace;  ///< OpenImageIO's name for what the file states; empty if it states none.
    Bytes profile;           ///< ICC.
    Orientation orientation = Orientation::Upright;
};

BAKE_PLUGIN_ENTRY void bakeDecodeImage(ByteSpan bytes, StoredImage& image);

/// Converts stored values to linear Rec. 709, in place. With `linear`, only the profile's primaries count. False, with
/// nothing changed, for a profile that is damaged, or neither RGB nor grey.
BAKE_PLUGIN_ENTRY bool bakeApplyProfile(ByteSpan profile, bool linear, Image& image);

}  // namespace bake
