// Where surfaces lie in a lightmap that has several pages, or whose meshes are shared.
#pragma once

#include "bake/scene/scene.h"

namespace bake {

/// Leads from a mesh's TEXCOORD_1 to the lightmap.
struct LightmapPlace {
    int page = 0;
    Vec2 scale{1, 1}, offset;

    Vec2 operator()(Vec2 uv) const { return {uv.x * scale.x + offset.x, uv.y * scale.y + offset.y}; }
    bool operator==(const LightmapPlace&) const = default;
};

/// For each surface, the page of each of its triangles. A surface that gets no texels has none.
using TrianglePages = std::vector<std::vector<uint16_t>>;

/// A mesh whose instances all have one TEXCOORD_1, and each a rectangle of the lightmap.
struct SharedMesh {
    struct Instance {
        uint32_t node = 0;
        LightmapPlace place;
    };

    std::vector<uint32_t> surfaces;  ///< The lit ones of one of the instances.
    CornerUvs uvs;                   ///< For each of `surfaces`, in the unit square.
    std::vector<Instance> instances;
};

}  // namespace bake
