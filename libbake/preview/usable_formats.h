// Turns a bake's textures into formats that a device can sample.
#pragma once

#include "bake/format/baked_folder.h"

namespace bake {

/// The texture, or a half-float copy of it if its format is one that `allowed` refuses.
Texture inUsableFormat(const Texture& texture, bool (*allowed)(PixelFormat));

/// The folder's lightmap and receivers alone, with the textures in formats that `allowed` takes. A lightmap with no
/// receivers gets an empty list of them.
BakedFolder usableLightmap(const BakedFolder& baked, bool (*allowed)(PixelFormat));

}  // namespace bake
