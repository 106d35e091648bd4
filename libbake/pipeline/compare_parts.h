// Compares the parts that baked folders and their exports have in common.
#pragma once

#include "bake/format/baked_folder.h"
#include "bake/format/json.h"
#include "bake/pipeline/difference.h"

namespace bake {

Difference compareTextures(const ScaledTexture& a, const ScaledTexture& b);

/// All four channels, each against 1.
Difference compareMasks(const Texture& before, const Texture& after);

/// `side` is 0 for the old bake and 1 for the new, and `layer` is a place in that side's names.
using PictureOfLayer = std::function<Image(size_t side, size_t layer)>;

/// Matches layers by name, so that their order does not matter. The static one has an empty name.
Difference compareLayers(const std::vector<std::string>& before, const std::vector<std::string>& after,
                         const PictureOfLayer& pictureOf);

Difference compareProbes(std::array<ProbeGrid, 2> both);

/// Numbers in a list are measured against its largest, or `unit` if that is more. How a texture is stored is its own
/// file's matter, and the paths and timings of a report are no part of a bake.
Difference compareJson(const Json& a, const Json& b, double unit = 0);

}  // namespace bake
