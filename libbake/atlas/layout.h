// Gives every lit triangle of a scene its own place in one square lightmap.
#pragma once

#include "bake/core/journal.h"
#include "bake/scene/scene.h"

namespace bake {

enum class UvMode {
    Auto,     ///< Keeps TEXCOORD_1 if it is a sound atlas, repacks what is sound for one mesh, and generates the rest.
    Keep,     ///< TEXCOORD_1 is the finished atlas.
    Generate  ///< Unwraps and packs everything.
};

struct LayoutSettings {
    UvMode mode = UvMode::Auto;
    int size = 512;            ///< The side of the atlas, in texels.
    float texelsPerMetre = 0;  ///< If above 0, it decides the side and `size` is not used.
    bool mayGrow = false;      ///< Doubles `size`, with a warning, while the charts do not fit or are mostly padding.
    int blockSize = 1;         ///< No two packed charts share a block of this side: 4 for ASTC 4x4.
};

struct AtlasLayout {
    int size = 0;
    CornerUvs uvs;
};

/// The layout depends on geometry, marks and settings alone: not on lights, materials or threads.
///
/// A chart's footprint is every texel that a bilinear lookup inside it gives weight to. No two footprints share a
/// texel, unless TEXCOORD_1 is kept with a warning, and none that is packed here leaves the atlas. Surfaces that are
/// ignored or only occlude get no UVs.
/// The corners of a triangle with no area lie on some chart, and enclose nothing.
///
/// Throws an Error if the charts do not fit, with the size that would hold them.
AtlasLayout layOutAtlas(const Scene& scene, const LayoutSettings& settings, Journal& journal);

}  // namespace bake
