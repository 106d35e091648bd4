// What a texture's container says about its texels, beyond their format.
#pragma once

#include "bake/image/picture.h"
#include "bake/image/stated_color.h"

namespace bake {

struct TextureNotes {
    Orientation orientation = Orientation::Upright;
    std::string swizzle = "rgba";  ///< Four of r, g, b, a, 0 and 1.
    StatedColor color;             ///< What is left to convert once the format itself is decoded.
    std::vector<std::string> doubts;
};

/// From the key/value data of KTX or KTX2. Throws an Error for a key that makes the file no whole picture.
TextureNotes notesOfKtxKeys(ByteSpan keys);

}  // namespace bake
