// The lighting of a device export, in memory. docs/device-format.md describes the files.
//
// Nothing here throws, so a game that is built without exceptions can load an export.
#pragma once

#include "bake/format/baked_folder.h"
#include "bake/format/tiles.h"

namespace bake {

/// All but the pages of the lightmap, which can be loaded and dropped one by one.
constexpr const char* kDeviceLightingFile = "lighting.bin";
/// "lighting_page_0.bin" and so on.
std::string devicePageFile(size_t page);

/// Its texture is Astc, Etc2Rgb or Rgb9e5.
struct DeviceCubemap : BakedCubemap {
    /// If it is not 0, a filtered texel t means scale * (2^(octaves * t) - 1). Otherwise it means scale * t.
    float octaves = 0;
};

/// The finest mips of the reflection probes are drawn from tiles. The others have so few texels that summing them on
/// the CPU costs less than a render pass.
constexpr int kTiledReflectionMips = 3;
constexpr size_t kCoarseReflectionTexels = size_t{16} * 16 + size_t{8} * 8;

struct DeviceReflections {
    std::vector<ReflectionProbe> probes;
    /// Radiance. Mip m has a cell of 128 >> m texels for each probe, in the grid of reflectionGridOf(probes.size()).
    std::array<TiledImage, kTiledReflectionMips> mips;
    /// kCoarseReflectionTexels for each ReflectionTile of each probe in turn: the rows of mip 3, then those of mip 4.
    /// Radiance is decodeRgb9e5() times `coarseScale` times the tile's range.
    std::vector<uint32_t> coarse;
    float coarseScale = 1;
};

struct DeviceLighting {
    uint64_t identity = 0;            ///< Its pages have the same.
    std::vector<std::string> lights;  ///< The dynamic ones.
    size_t pageCount = 0;
    int pageSize = 0;
    int padding = 0;            ///< As BakedFolder::lightmapPadding.
    bool sharedMeshes = false;  ///< As BakedFolder::sharedMeshes.
    bool directional = false;   ///< Each page has a pool of directions.
    bool masked = false;        ///< Each page has a shadowmask.

    std::optional<DeviceCubemap> environment, sheen;
    std::optional<Texture> fgd, specularOcclusion;  ///< Rgba16f, and R8 in 3D.
    std::optional<ProbeGrid> probes;
    std::optional<DeviceReflections> reflections;
};

struct DevicePage {
    TiledImage lightmap;                ///< Irradiance / pi.
    std::optional<Texture> shadowmask;  ///< Astc, Etc2Rgba or Rgba8Unorm, of the page's size.
};

/// The whole of it, as the tools hold it.
struct DeviceExport {
    DeviceLighting lighting;
    std::vector<DevicePage> pages;
};

enum class LoadFault { None, NotAnExport, NewerFormat, CutOff, Damaged, OtherExport };

/// What to tell a user, after the file's name.
const char* describe(LoadFault fault);

/// Every count, place and format is checked, so whatever loads is safe to draw. After a fault, `lighting` is as it was.
[[nodiscard]] LoadFault parseDeviceLighting(ByteSpan bytes, DeviceLighting& lighting);
/// The same for page `index` of `lighting`.
[[nodiscard]] LoadFault parseDevicePage(ByteSpan bytes, const DeviceLighting& lighting, size_t index, DevicePage& page);

/// The probes' harmonics are rounded to their compact form. All else loads again as it is.
Bytes encodeDeviceLighting(const DeviceLighting& lighting);
Bytes encodeDevicePage(const DevicePage& page, const DeviceLighting& lighting, size_t index);

}  // namespace bake
