// From a level's light to what the viewer loads, by the way of a device export and with no file on the disk.
#pragma once

#include "bake/live/packed_light.h"
#include "bake/preview/viewer_data.h"

namespace bake {

/// Either may be null.
struct Cubemaps {
    const BakedCubemap *environment = nullptr, *sheen = nullptr;
};

class LevelPicture {
public:
    /// Lamps are shown as the level's document has them, until showLamps(). A level that has no camera is seen from
    /// where it was in `earlier`, which may be null.
    LevelPicture(const PreparedLevel& level, const PackedLight& light, const Cubemaps& cubemaps,
                 const LevelPicture* earlier);

    /// Changes the colours and the strengths of lamps that are alone in their layers. It packs nothing.
    void showLamps(const PreparedLevel& level, std::span<const Light> lamps);

    const ViewerData& data() const { return data_; }
    /// Of what the viewer does not draw.
    const std::vector<std::string>& warnings() const { return warnings_; }

private:
    StageSet set_;
    Shot shot_;
    ViewerData data_;
    std::vector<std::string> warnings_;
};

}  // namespace bake
