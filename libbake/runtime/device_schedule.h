// Decides which tiles of a device export to draw in each frame. It makes no GLES call, so it also serves other APIs.
#pragma once

#include <memory>

#include "bake/format/device_export.h"
#include "bake/runtime/redraw_queue.h"
#include "bake/runtime/reflection_block.h"
#include "bake/runtime/target_scale.h"

namespace bake {

constexpr size_t kNoBudget = SIZE_MAX;
/// The most that a light may be multiplied by.
constexpr float kMaxLightColor = 1e6f;
/// What the tiled mips of one reflection probe hold.
constexpr size_t kTexelsOfProbe = size_t{128} * 128 + size_t{64} * 64 + size_t{32} * 32;

/// One instance of programs/tiles.vert: a_tile, and a_gain.
struct TileInstance {
    uint32_t column = 0, row = 0, firstRecord = 0, recordCount = 0;
    float gain = 0;
};

struct TileDraw {
    enum class Target { Page, ReflectionMip };

    Target target = Target::Page;
    size_t index = 0;  ///< Of the page, or of the mip.
    std::span<const TileInstance> tiles;
};

/// A reflection probe that is drawn in this frame. Its uniforms and its coarse mips must change with it.
struct ProbeUpdate {
    size_t index = 0;
    ReflectionUniforms uniforms;
};

/// Its lists last until the next call of the schedule.
struct DeviceFrame {
    std::span<const TileDraw> draws;  ///< At most one for each page and each tiled mip.
    std::span<const ProbeUpdate> probes;
    size_t texels = 0;
};

/// Every light starts at 1, its authored strength. Only the constructor and addPage() allocate.
class DeviceSchedule {
public:
    DeviceSchedule() = default;
    /// `eightBit` says that the targets are SRGB8_ALPHA8, and not floats. All reflection probes wait to be drawn.
    DeviceSchedule(const DeviceLighting& lighting, bool eightBit);

    /// Multiplies a light's authored colour. Returns false, and changes nothing, if there is no such light or a channel
    /// is not from 0 to kMaxLightColor.
    [[nodiscard]] bool setLight(size_t light, Vec3 color);
    std::span<const Vec3> colors() const { return colors_; }

    /// Returns all the page's tiles, to be drawn now, with colors(). It must be that page of this export.
    TileDraw addPage(size_t index, const TiledImage& lightmap);
    void dropPage(size_t index);
    /// Irradiance / pi is a texel of the page's target times this. Any frame may change it. 0 if it is not there.
    float scaleOf(size_t page) const;

    /// What to draw now, with colors(): of the tiles and probes whose lights have changed, those that have waited
    /// longest. It stays within `budget` texels, but for the first tile or probe, and a page that changes its scale.
    DeviceFrame nextFrame(size_t budget = kNoBudget);
    /// What the last frame left for later. A probe counts whole.
    size_t waitingTexels() const;

private:
    struct Image {
        uint32_t across = 0;  ///< In tiles.
        float max = 0;
        std::vector<uint32_t> firstRecords;
        std::vector<TileInstance> instances;

        Image() = default;
        explicit Image(const TiledImage& image);
        void add(uint32_t tile, float gain);
    };
    struct Page {
        Image image;
        RedrawQueue queue;
        TargetScale scale;
        bool touched = false;
        int framesInBands = 0;
    };
    struct DrawnProbe {
        float scale = 0;
        uint64_t frame = 0;
    };

    void noteChanges();
    void rescalePages(size_t budget);
    void takeTurns(size_t budget);
    TileDraw takeTiles(size_t index, Page& page, size_t count);
    void takeProbes(size_t count);
    void addTilesOfProbe(size_t mip, const ProbeUpdate& probe, std::optional<uint64_t> since);

    bool eightBit_ = false;
    std::vector<Vec3> colors_, noted_;
    std::vector<std::unique_ptr<Page>> pages_;  ///< Null where none is loaded.
    std::vector<ReflectionProbe> probes_;
    std::array<Image, kTiledReflectionMips> mips_;
    std::array<std::vector<uint32_t>, kTiledReflectionMips> layersOfMips_;  ///< One for each record.
    std::vector<DrawnProbe> drawnProbes_;
    std::vector<uint64_t> layerChangedIn_;
    uint64_t frame_ = 0;  ///< The number of the next one.
    RedrawQueue probeQueue_;
    size_t turn_ = 0;   ///< The page that is served first; past the last, the probes.
    size_t quota_ = 0;  ///< How many more of its tiles or probes it gets before the next has its turn.
    std::vector<TileDraw> draws_;
    std::vector<ProbeUpdate> probeUpdates_;
    size_t texels_ = 0;
};

/// The mips of a probe that are not tiled, as `reflections.coarse` lays them out, and over the scale of its uniforms.
std::array<Vec4, kCoarseReflectionTexels> sumCoarseMips(const DeviceReflections& reflections, const ProbeUpdate& probe,
                                                        std::span<const Vec3> colors);

}  // namespace bake
