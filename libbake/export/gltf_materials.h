// Materials that name a page of the lightmap.
#pragma once

#include "bake/export/scene_atlas.h"
#include "bake/format/json.h"

namespace bake {

/// Copies materials until each is used on one page only, or only by what has no texels, and returns the page of each
/// material of the document: kNoPage for those. Variants count too. Call applyLightmapPlaces() first.
/// The scene's materials keep their old numbers until it is flattened again.
std::vector<int> splitMaterialsByPage(Master& master, const AtlasLayout& layout);

/// Embeds an image that is clamped and has no mips, since those would blend its charts. Returns the reference to it,
/// for TEXCOORD_1.
Json addAtlasTexture(Document& document, const Rgba8Image& image, const std::string& name);

}  // namespace bake
