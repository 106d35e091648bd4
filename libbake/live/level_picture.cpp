#include "bake/live/level_picture.h"

#include "bake/export/device.h"
#include "bake/gltf/flatten.h"
#include "bake/image/texel_codec.h"
#include "bake/lightmap/lightmap_folder.h"
#include "bake/live/scene_edits.h"
#include "bake/occlusion/specular_table.h"
#include "bake/pack/receivers.h"

namespace bake {
namespace {

/// The tables of a project are the same for every level: those that their tools write by default.
const Texture& fgdTable() {
    static const Texture table = [] {
        BakedFolder folder;
        addMissingFgd(folder);
        return folder.fgd.value();
    }();
    return table;
}

const Texture& specularOcclusionTable() {
    static const Texture table = [] {
        constexpr int kSide = 16;
        const std::vector<float> values = fitSpecularOcclusionTable(kSide);
        return encodeTexels({{kSide, kSide, kSide}, 1, {values}}, PixelFormat::R8);
    }();
    return table;
}

bool hasCones(const Surface& surface) { return !surface.cones.empty() || surface.coneTexture.image >= 0; }

Master masterOf(const PreparedLevel& level, const Lightmaps& lightmaps, PixelFormat format,
                const Surroundings& around) {
    Journal unread;
    Master master{.baked = toBakedFolder(lightmaps, format),
                  .staticLight = {lightmaps.staticLight},
                  .document = copyOf(level.document),
                  .scene = flatten(level.document, Images::None, unread)};
    for (const FinishedPage& page : lightmaps.furtherPages) master.staticLight.push_back(page.staticLight);
    BakedFolder& baked = master.baked;
    if (around.cubemap != nullptr) baked.environment = *around.cubemap;
    if (around.sheen != nullptr) baked.sheen = *around.sheen;
    if (around.reflections != nullptr) baked.reflections = *around.reflections;
    baked.fgd = fgdTable();
    if (std::ranges::any_of(master.scene.surfaces, hasCones)) baked.specularOcclusion = specularOcclusionTable();
    return master;
}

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

}  // namespace

LevelPicture::LevelPicture(const PreparedLevel& level, const Lightmaps& lightmaps, PixelFormat format,
                           const Surroundings& around, const LevelPicture* earlier) {
    Master master = masterOf(level, lightmaps, format, around);
    Journal journal;
    setExport(set_, packForDevice(master, TextureFamily::Plain, journal));
    for (size_t page = 0; page < master.baked.pageCount(); ++page)
        set_.overflow.push_back(overflowOf(*receiversOfPage(master.baked, page), level.own));
    addScene(set_, std::move(master.document.value()), journal);
    warnings_ = journal.warnings();

    if (earlier != nullptr && set_.scene.cameras.empty()) {
        shot_ = earlier->shot_;
    } else {
        shot_.frame(set_);
    }
    data_ = describeStage(set_, shot_, 0);
    showLamps(level, std::vector(set_.scene.lights));
}

void LevelPicture::showLamps(const PreparedLevel& level, std::span<const Light> lamps) {
    for (size_t index = 0; index < lamps.size(); ++index)
        set_.scene.lights.at(index).intensity = lamps[index].intensity;
    describeLights(set_, shot_, level.own.switchCount, tintsOf(level.own, level.scene.lights, lamps),
                   data_.description);
}

}  // namespace bake
