// The small copy of its environment that a lightmap bake leaves for the preview. It is not for a device.
#pragma once

#include "bake/format/bytes.h"
#include "bake/image/environment.h"

namespace bake {

constexpr const char* kPreviewSkyFile = "preview_sky.exr";

/// An EXR of the cube's faces, as a GPU samples them, one below another.
Bytes encodePreviewSky(const Environment& environment);

/// Throws an Error if the picture has another shape.
Environment decodePreviewSky(ByteSpan bytes);

}  // namespace bake
