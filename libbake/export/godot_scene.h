// scene.glb as Godot 3 imports it. That importer reads core glTF only, looks every texture up at TEXCOORD_0, and gives
// a node one lightmap.
#pragma once

#include "bake/export/master.h"
#include "bake/format/json.h"

namespace bake {

/// Rewrites the document's materials without extensions, moves their coordinates into TEXCOORD_0, and splits each node
/// whose primitives lie on several pages. Returns the table of materials that baked_light.gd takes.
///
/// `materialPages` is from splitMaterialsByPage(), or empty with no lightmap. Emission is multiplied by `exposure`.
/// The master's scene no longer matches the document afterwards.
Json adaptSceneToGodot(Master& master, std::vector<int> materialPages, float exposure, Journal& journal);

/// Godot takes a colour in sRGB, with an energy that multiplies its linear value.
struct GodotColor {
    Vec3 srgb;
    float energy = 0;
};
GodotColor godotColorOf(Vec3 light);

}  // namespace bake
