// Ambient occlusion in the form that every engine takes unaided: a material's occlusionTexture.
#pragma once

#include "bake/export/scene_atlas.h"

namespace bake {

/// In vertices or in a texture.
bool hasCones(const Scene& scene);

/// For a scene with cones and no lightmap: gives it an atlas as its TEXCOORD_1, or keeps the sound one that it has.
AtlasLayout layOutOcclusion(Master& master, Journal& journal);

/// Draws the cones' ambient occlusion into one image for each page, and makes that the occlusionTexture of the
/// materials on it, at TEXCOORD_1. It is white where there are no cones. A material has room for one such map, so its
/// own is drawn in too, and the darker counts; returns how many had one. `materialPages` is from
/// splitMaterialsByPage().
size_t addOcclusionTextures(Master& master, const AtlasLayout& layout, std::span<const int> materialPages,
                            Journal& journal);

}  // namespace bake
