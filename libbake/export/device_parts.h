// The compact form of each part of a bake, for device.cpp.
#pragma once

#include "bake/export/target.h"
#include "bake/format/device_export.h"

namespace bake {

/// The family's format with three channels, and with four.
PixelFormat rgbFormatOf(TextureFamily family);
PixelFormat rgbaFormatOf(TextureFamily family);

/// `read` is from findReadTexels(). A shadowmask that its format would spoil stays plain.
DevicePage packPage(const Master& master, size_t page, const Grid<uint8_t>& read, TextureFamily family);

/// One that its format would spoil stays RGB9E5.
DeviceCubemap packCubemap(const BakedCubemap& cubemap, TextureFamily family);

DeviceReflections packReflections(const Reflections& reflections, TextureFamily family);

}  // namespace bake
