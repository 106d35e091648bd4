// From what a lightmap bake found to the parts of a baked folder.
#pragma once

#include "bake/format/baked_folder.h"
#include "bake/lightmap/lightmap.h"

namespace bake {

/// The lightmap, the receivers and any probes, ready for saveBakedFolder() or for the runtime.
/// `format` is one that holds light: Rgb9e5, R11g11b10f, Rgbm8, Rgba16f, Rgba32f or AstcHdr. Any other is an Error.
BakedFolder toBakedFolder(const Lightmaps& lightmaps, PixelFormat format = PixelFormat::Rgb9e5);

/// The same, but it takes the receivers and their directions out of `lightmaps`, since a copy can be gigabytes.
BakedFolder takeBakedFolder(Lightmaps& lightmaps, PixelFormat format);

}  // namespace bake
