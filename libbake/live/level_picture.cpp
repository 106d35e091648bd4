#include "bake/live/level_picture.h"

#include "bake/export/device.h"
#include "bake/image/texel_codec.h"
#include "bake/live/scene_edits.h"
#include "bake/occlusion/specular_table.h"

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

DeviceExport exportOf(const PreparedLevel& level, const PackedLight& light, const Cubemaps& cubemaps) {
    // All but the lightmap, whose receivers only name the lights.
    Master master;
    BakedFolder& baked = master.baked;
    Receivers& receivers = baked.receivers.emplace();
    for (const std::string& name : level.own.layers.names) receivers.lights.push_back({name});
    if (cubemaps.environment != nullptr) baked.environment = *cubemaps.environment;
    if (cubemaps.sheen != nullptr) baked.sheen = *cubemaps.sheen;
    baked.probes = light.probes;
    baked.reflections = light.reflections;
    baked.fgd = fgdTable();
    if (std::ranges::any_of(level.scene.surfaces, hasCones)) baked.specularOcclusion = specularOcclusionTable();
    Journal unread;
    DeviceExport exported = packForDevice(master, TextureFamily::Plain, unread);

    exported.pages = light.pages;
    DeviceLighting& lighting = exported.lighting;
    lighting.pageCount = light.pages.size();
    lighting.pageSize = level.layout.size;
    lighting.padding = level.layout.padding;
    lighting.sharedMeshes = !level.layout.sharedMeshes.empty();
    lighting.directional = level.settings.directional;
    lighting.masked = !level.own.layers.mixed.empty();
    return exported;
}

}  // namespace

LevelPicture::LevelPicture(const PreparedLevel& level, const PackedLight& light, const Cubemaps& cubemaps,
                           const LevelPicture* earlier) {
    setExport(set_, exportOf(level, light, cubemaps));
    set_.overflow = light.overflow;
    Journal journal;
    addScene(set_, copyOf(level.document), journal);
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
