// A device export as floats again, on the CPU: for comparing exports, and as the plain twin of the shaders.
#pragma once

#include "bake/core/files.h"
#include "bake/format/device_export.h"
#include "bake/image/image.h"

namespace bake {

bool isDeviceExport(const Path& folder);

/// Throws an Error that names the file if one is missing, cut off or damaged.
DeviceLighting loadDeviceLighting(const FileSource& files);
DevicePage loadDevicePage(const FileSource& files, const DeviceLighting& lighting, size_t page);
DeviceExport loadDeviceExport(const FileSource& files);

/// Decompresses the pools once. The image must outlive it.
class TileDecoder {
public:
    explicit TileDecoder(const TiledImage& image);

    /// Layer 0 is the static one, and i + 1 is dynamic light i.
    Image layer(uint32_t layer) const;
    /// The static light, plus each dynamic one times its entry of `colors`, or 1 past their end.
    Image light(std::span<const Vec3> colors = {}) const;

    /// The moments of the same, as decodeDirection() has them. The image must have directions.
    Grid<LightMoments> layerMoments(uint32_t layer) const;
    Grid<LightMoments> moments(std::span<const Vec3> colors = {}) const;

private:
    /// `colorOf(layer)` multiplies each layer.
    Image sumLight(const std::function<Vec3(uint32_t)>& colorOf) const;
    Grid<LightMoments> sumMoments(const std::function<Vec3(uint32_t)>& colorOf) const;
    template <class Visit>
    void forEachTexel(const std::function<Vec3(uint32_t)>& colorOf, const Visit& visit) const;

    const TiledImage& image_;
    Grid<Vec4> light_, directions_;  ///< The sheets, one below another.
};

/// Its faces, one after another.
std::vector<Vec4> radianceOfLevel(const DeviceCubemap& cubemap, size_t level);

/// As half floats.
BakedCubemap unpackCubemap(const DeviceCubemap& cubemap);

/// The baked folder that stands for an export wherever nothing is drawn from it. It has the export's sky, tables and
/// probes, its reflection probes without their texture, and a page, directions and a shadowmask for each that the
/// export has. Those have their shapes but no texels, and the receivers have the lights' names but no records.
BakedFolder outlineOf(const DeviceExport& exported);

}  // namespace bake
