// A bake as the viewer loads it: one JSON description, which data/viewer/bake.d.ts describes, and the files it names.
#pragma once

#include <memory>

#include "bake/format/json.h"
#include "bake/preview/shot.h"

namespace bake {

/// Copies share their files.
struct ViewerData {
    Json description;
    /// By the hash of their bytes, so a page that has a file of that name need not fetch it again.
    std::map<std::string, std::shared_ptr<const Bytes>> files;

    /// Returns the file's name.
    std::string addFile(ByteSpan bytes);
};

/// All of a set but its lights: see describeLights(). The set must be of an export with plain textures, which every
/// WebGL 2 has. The viewer opens at `shot`. With `exposure` 0, it meters the picture itself.
ViewerData describeStage(StageSet set, const Shot& shot, float exposure);

}  // namespace bake
