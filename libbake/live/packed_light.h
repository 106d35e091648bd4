// A level's light in the form that the viewer draws: that of a device export with plain textures.
#pragma once

#include "bake/format/device_export.h"
#include "bake/live/prepared_level.h"

namespace bake {

struct PackedLight {
    std::vector<DevicePage> pages;
    std::vector<Rgba8Image> overflow;  ///< For each page, or none.
    std::optional<ProbeGrid> probes;
    std::optional<Reflections> reflections;
};

/// As bake-export would pack the folder that holds these lightmaps in that format. It has no reflections.
PackedLight packFinished(const PreparedLevel& level, const Lightmaps& lightmaps, PixelFormat format);

/// The pages of `earlier`, with a sketch in place of each touched layer. If all are touched, `earlier` is not read.
std::vector<DevicePage> sketchPages(const PreparedLevel& level, const std::vector<bool>& touched,
                                    std::span<const DevicePage> earlier);

}  // namespace bake
