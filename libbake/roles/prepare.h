// Makes a scene ready for a lightmap, which has one value for each triangle and one density for each chart.
#pragma once

#include "bake/core/journal.h"
#include "bake/gltf/flatten.h"

namespace bake {

struct PrepareSettings {
    bool keepsUvs = false;      ///< The atlas is given, so that a second side could get no place in it.
    bool sharesMeshes = false;  ///< The instances of a mesh must stay alike.
};

/// Flattens the document, with each thing's role, after editing it where a lightmap needs that:
///  - a double-sided face that is seen only from behind is turned;
///  - one that is seen from both sides becomes two faces, back to back, with a one-sided copy of its material;
///  - large triangles of scenery are split near the detail.
/// The document draws as it did. Role::needs says how many texels each triangle should get.
Scene prepareForLightmap(Document& document, const PrepareSettings& settings, Journal& journal);

}  // namespace bake
