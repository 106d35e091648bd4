// Bakes visibility cones to vertices or to a texture.
#pragma once

#include "bake/atlas/layout.h"
#include "bake/gltf/cone_attribute.h"
#include "bake/occlusion/visibility.h"

namespace bake {

/// Every baked surface needs normals.
VertexCones bakeVertexCones(const Scene& scene, const VisibilitySettings& settings, Journal& journal);

/// Texels are encodeCone() in `space`. Tangent space needs a scene that has tangents.
Rgba8Image bakeConeTexture(const Scene& scene, const AtlasLayout& layout, ConeSpace space,
                           const VisibilitySettings& settings, Journal& journal);

}  // namespace bake
