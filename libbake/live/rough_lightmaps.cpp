#include "bake/live/rough_lightmaps.h"

#include "bake/core/parallel.h"
#include "bake/export/master.h"
#include "bake/lightmap/direction_pages.h"
#include "bake/live/retrace.h"
#include "bake/live/sketch.h"
#include "bake/pack/receivers.h"

namespace bake {
namespace {

const Image& staticLightOf(const Lightmaps& lightmaps, size_t page) {
    return page == 0 ? lightmaps.staticLight : lightmaps.furtherPages[page - 1].staticLight;
}

const Receivers& receiversOf(const Lightmaps& lightmaps, size_t page) {
    return page == 0 ? lightmaps.receivers : lightmaps.furtherPages[page - 1].receivers;
}

SparseLayer earlierLayer(const Lightmaps& earlier, size_t page, size_t light) {
    const Receivers& receivers = receiversOf(earlier, page);
    SparseLayer layer{receivers.lights[light].range};
    forEachReceiver(receivers, light, [&](size_t record, size_t slot, int x, int y, Vec3 value) {
        if (value == Vec3{}) return;
        layer.texels.push_back({uint32_t(y * receivers.size + x), receivers.records[record].rgbm[slot]});
        if (!earlier.directions.empty()) layer.directions.push_back(earlier.directions[page].records[record][slot]);
    });
    return layer;
}

SparseLayer sketchedLayer(const Pages& light, int page) {
    const TileGrid& grid = light.grid();
    // Beside no other light, nothing is too dim to keep.
    SparseLayer layer = trimUnseen(light, page, Pages(grid, 1));
    if (light.channels() != kDirectionalChannels) return layer;
    for (const SparseTexel& texel : layer.texels) {
        const TexelPlace place{int(texel.index) % grid.size, int(texel.index) / grid.size, page};
        layer.directions.push_back(directionAt(light, grid.indexOf(place)));
    }
    return layer;
}

struct Sketch {
    const PreparedLevel& level;
    const std::vector<bool>& touched;
    const Lightmaps& earlier;
    std::vector<Pages> layers;

    Texture staticDirections(int page) const {
        if (!touched[0]) return earlier.directions[size_t(page)].staticLight;
        return textureOfPage(level.layout.grid(), page,
                             [&](TexelIndex texel) { return directionAt(layers[0], texel); });
    }

    Texture shadowmask(int page) const {
        const size_t first = level.own.layers.count();
        Texture mask = textureOfPage(level.layout.grid(), page, [&](TexelIndex texel) {
            Rgba8 channels;
            for (size_t i = 0; i < kMaskChannels; ++i) channels[i] = encodeUnorm8(layers[first + i].at(texel, 0));
            return channels;
        });
        Bytes& bytes = mask.levels[0];
        for (size_t channel = 0; channel < kMaskChannels; ++channel) {
            if (touched[first + channel]) continue;
            const Bytes& kept = earlier.shadowmasks[size_t(page)].levels[0];
            for (size_t at = channel; at < bytes.size(); at += kMaskChannels) bytes[at] = kept[at];
        }
        return mask;
    }

    void addPage(int page, Lightmaps& result) const {
        const std::vector<std::string>& names = level.own.layers.names;
        std::vector<SparseLayer> dynamic(names.size());
        parallelFor(names.size(), [&](size_t light) {
            dynamic[light] = touched[light + 1] ? sketchedLayer(layers[light + 1], page)
                                                : earlierLayer(earlier, size_t(page), light);
        });
        Image staticLight = touched[0] ? layers[0].picture(page) : staticLightOf(earlier, size_t(page));
        PackedReceivers packed = packReceivers(staticLight, dynamic, names);
        if (level.settings.directional)
            result.directions.push_back({staticDirections(page), std::move(packed.directions)});
        if (!level.own.layers.mixed.empty()) result.shadowmasks.push_back(shadowmask(page));
        if (page > 0) {
            result.furtherPages.push_back({std::move(staticLight), std::move(packed.receivers)});
            return;
        }
        result.staticLight = std::move(staticLight);
        result.receivers = std::move(packed.receivers);
    }
};

}  // namespace

Lightmaps roughLightmaps(const PreparedLevel& level, const std::vector<bool>& touched, const Lightmaps& earlier) {
    const Sketch sketch{level, touched, earlier, sketchLayers(PartlyLit(level, touched).job(), *level.sites, touched)};
    Lightmaps result{.sharedMeshes = !level.layout.sharedMeshes.empty(), .padding = level.layout.padding};
    for (int page = 0; page < level.layout.pageCount; ++page) sketch.addPage(page, result);
    return result;
}

}  // namespace bake
