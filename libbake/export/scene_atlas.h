// Where the surfaces of a baked scene lie in its lightmap, for exports that compute or address its texels.
#pragma once

#include "bake/atlas/texels.h"
#include "bake/export/master.h"
#include "bake/gltf/flatten.h"

namespace bake {

/// Throws an Error unless the master has a scene, or a sky and no lightmap: a lightmap fits only its own scene.
void requireSceneOrSky(const Master& master);

/// The lightmap's layout, read back from the scene. The master has both. Unlit surfaces are left out, as they show no
/// light. A baked surface that has lost its TEXCOORD_1 is a warning.
AtlasLayout lightmapLayoutOf(const Master& master, Journal& journal);

constexpr int kNoPage = -1;

/// kNoPage for a surface that has no texels.
int pageOfSurface(const AtlasLayout& layout, size_t surface);

/// Calls `visit(page, texel)` for each texel that a bilinear lookup can weigh, from any thread. Returns, for each page,
/// which texels those were.
std::vector<std::vector<uint8_t>> forEachTexel(const Scene& scene, const AtlasLayout& layout,
                                               const std::function<void(size_t, const TexelPoints&)>& visit);

/// Engines sample without `centroid`, so under MSAA they look past a chart's edge. Charts grow by this many texels, as
/// far as there is room between them.
constexpr int kExportPadding = 4;

/// Makes each TEXCOORD_1 lead straight to its page: an instance of a shared mesh gets a mesh of its own, which shares
/// all its other attributes. A page is then told only by the primitive's `bake_lightmap_page`.
void applyLightmapPlaces(Master& master);

/// Flattens the document again after an edit that kept its primitives, with the roles that they had.
void flattenAgain(Master& master, Images images, Journal& journal);

}  // namespace bake
