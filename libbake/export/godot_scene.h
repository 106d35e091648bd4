// scene.glb as Godot 3 imports it. That importer reads core glTF only, looks every texture up at TEXCOORD_0, and gives
// a node one lightmap.
#pragma once

#include "bake/export/master.h"
#include "bake/format/json.h"

namespace bake {

/// By the number of each material. Both are empty with no lightmap.
struct GodotMaterials {
    std::vector<int> pages;   ///< From splitMaterialsByPage().
    std::vector<bool> matte;  ///< From chooseMatteMaterials().
};

/// Rewrites the document's materials without extensions, moves their coordinates into TEXCOORD_0, turns quantised
/// numbers into floats, and splits each node whose primitives lie on several pages. Returns the table of materials that
/// baked_light.gd takes.
///
/// Emission is multiplied by `exposure`. The master's scene no longer matches the document afterwards.
Json adaptSceneToGodot(Master& master, GodotMaterials materials, float exposure, Journal& journal);

/// Godot takes a colour in sRGB, with an energy that multiplies its linear value.
struct GodotColor {
    Vec3 srgb;
    float energy = 0;
};
GodotColor godotColorOf(Vec3 light);

}  // namespace bake
