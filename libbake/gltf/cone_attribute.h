// Visibility cones in glTF: a vertex attribute or a texture, described by the primitive's extras.visibility_cone.
#pragma once

#include "bake/gltf/document.h"

namespace bake {

class Json;

enum class ConePrecision { U8, U16, F16, F32 };

struct ConeStorage {
    std::string attribute = "_VISIBILITY_CONE";
    ConePrecision precision = ConePrecision::U8;
    ConeSpace space = ConeSpace::Object;
};

/// Throws an Error unless glTF allows an attribute of that name and precision.
void requireValid(const ConeStorage& storage);

/// For each surface, a cone in world space for each vertex; none for a surface that is not baked.
using VertexCones = std::vector<std::vector<VisibilityCone>>;

/// Each instance gets a mesh of its own. Tangent space needs a scene that has tangents.
void setVertexCones(Document& document, const Scene& scene, const VertexCones& cones, const ConeStorage& storage);

/// Embeds a texture whose texels are encodeCone() in `space`, for each baked surface to read with that UV set.
void setConeTexture(Document& document, const Scene& scene, const Rgba8Image& texture, size_t uvSet, ConeSpace space);

/// A world-space axis as `space` states it, at a point of `surface` with this normal and tangent.
Vec3 axisInSpace(Vec3 axis, ConeSpace space, const Scene& scene, const Surface& surface, Vec3 normal, Vec4 tangent);

/// For flatten(): fills in a surface's cones, with their axes as the file has them.
void readCones(const Gltf& gltf, const Json& primitive, Surface& surface);
ConeSpace coneSpaceOf(const Json& primitive);

/// Tools that copy a glTF number its textures anew and leave extras as they are, so a cone texture is found again by
/// its image's name. Cones that such a tool has dropped are warned of and forgotten.
void recoverCones(Gltf& gltf, Journal& journal);

}  // namespace bake
