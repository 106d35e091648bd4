// The target `device`: what bake::runtime and the web module load.
#pragma once

#include "bake/export/target.h"
#include "bake/format/device_export.h"

namespace bake {

/// The compact form of all that the master's scene uses; with no scene, of all that it has.
DeviceExport packForDevice(const Master& master, TextureFamily family, Journal& journal);

/// Decompresses whatever is ASTC or ETC2. The light stays the same.
void usePlainTextures(DeviceExport& exported);

/// Gives `files` lighting.bin and each page's file, and returns their bytes in all.
size_t saveDeviceExport(const DeviceExport& exported, const FileSink& files);

/// Writes those files, and tells what they cost.
void writeDeviceLighting(const Master& master, TextureFamily family, ExportOutput& output, Journal& journal);

void exportDevice(Master& master, const ExportSettings& settings, ExportOutput& output, Journal& journal);

}  // namespace bake
