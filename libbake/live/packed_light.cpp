#include "bake/live/packed_light.h"

#include "bake/export/device.h"
#include "bake/gltf/flatten.h"
#include "bake/lightmap/direction_pages.h"
#include "bake/lightmap/lightmap_folder.h"
#include "bake/live/quick_tiles.h"
#include "bake/live/retrace.h"
#include "bake/live/scene_edits.h"
#include "bake/live/sketch.h"
#include "bake/pack/receivers.h"

namespace bake {
namespace {

/// It counts the bake's dynamic lights, and not the layers that they are kept in.
Rgba8Image overflowOf(const Receivers& receivers, const OwnLayers& own) {
    Grid<uint16_t> counts(receivers.size, receivers.size);
    Grid<int> lastCounted(receivers.size, receivers.size, -1);
    for (int lightSwitch = 0; lightSwitch < int(own.switchCount); ++lightSwitch) {
        const auto count = [&](size_t, size_t, int x, int y, Vec3 light) {
            if (light == Vec3{} || lastCounted.at(x, y) == lightSwitch) return;
            lastCounted.at(x, y) = lightSwitch;
            ++counts.at(x, y);
        };
        for (size_t layer = 0; layer < own.switches.size(); ++layer) {
            if (own.switches[layer] == lightSwitch) forEachReceiver(receivers, layer, count);
        }
    }
    return overflowPicture(counts);
}

/// `first` is where the channels begin, among the layers and in `touched`.
Texture sketchedShadowmask(std::span<const Pages> layers, size_t first, const std::vector<bool>& touched, int page,
                           const DevicePage* earlier) {
    Texture mask = textureOfPage(layers[0].grid(), page, [&](TexelIndex texel) {
        Rgba8 channels;
        for (size_t i = 0; i < kMaskChannels; ++i) channels[i] = encodeUnorm8(layers[first + i].at(texel, 0));
        return channels;
    });
    Bytes& bytes = mask.levels[0];
    for (size_t channel = 0; channel < kMaskChannels; ++channel) {
        if (earlier == nullptr || touched[first + channel]) continue;
        const Bytes& kept = earlier->shadowmask.value().levels[0];
        for (size_t at = channel; at < bytes.size(); at += kMaskChannels) bytes[at] = kept[at];
    }
    return mask;
}

}  // namespace

PackedLight packFinished(const PreparedLevel& level, const Lightmaps& lightmaps, PixelFormat format) {
    Journal unread;
    Master master{.baked = toBakedFolder(lightmaps, format),
                  .staticLight = {lightmaps.staticLight},
                  .document = copyOf(level.document),
                  .scene = flatten(level.document, Images::None, unread)};
    for (const FinishedPage& page : lightmaps.furtherPages) master.staticLight.push_back(page.staticLight);
    DeviceExport exported = packForDevice(master, TextureFamily::Plain, unread);
    PackedLight light{.pages = std::move(exported.pages), .probes = std::move(exported.lighting.probes)};
    for (size_t page = 0; page < light.pages.size(); ++page)
        light.overflow.push_back(overflowOf(*receiversOfPage(master.baked, page), level.own));
    return light;
}

std::vector<DevicePage> sketchPages(const PreparedLevel& level, const std::vector<bool>& touched,
                                    std::span<const DevicePage> earlier) {
    if (std::ranges::count(touched, true) == 0) return {earlier.begin(), earlier.end()};
    const bool keepsAny = std::ranges::count(touched, false) > 0;
    const std::vector<Pages> layers = sketchLayers(PartlyLit(level, touched).job(), *level.sites, touched);
    const size_t count = level.own.layers.count();
    std::vector<DevicePage> pages(size_t(level.layout.pageCount));
    for (size_t page = 0; page < pages.size(); ++page) {
        const DevicePage* before = keepsAny ? &earlier[page] : nullptr;
        const SketchedPage sketched{std::span(layers).first(count), *level.sites, int(page)};
        pages[page].lightmap = quickTiles(sketched, touched, keepsAny ? &before->lightmap : nullptr);
        if (!level.own.layers.mixed.empty())
            pages[page].shadowmask = sketchedShadowmask(layers, count, touched, int(page), before);
    }
    return pages;
}

}  // namespace bake
