// Compares the files of two device exports by the light that they hold, however they are compressed.
#pragma once

#include "bake/core/files.h"
#include "bake/format/device_export.h"
#include "bake/pipeline/difference.h"

namespace bake {

/// The page that a file of this name holds, if it is a page's name.
std::optional<size_t> devicePageOf(const std::string& name);

Difference compareDeviceLighting(const std::array<Path, 2>& files);

/// Each is read with the lighting.bin beside it.
Difference compareDevicePages(const std::array<Path, 2>& files);

}  // namespace bake
