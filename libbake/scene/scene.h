// A scene as the bakers see it: every instance flattened into world space, in metres with +Y up.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "bake/format/matrix.h"
#include "bake/image/image.h"
#include "bake/scene/cone.h"
#include "bake/scene/role.h"

namespace bake {

using Triangle = std::array<uint32_t, 3>;

enum class Wrap { Repeat, Clamp, Mirror };

struct TextureUse {
    int image = -1;  ///< Into Scene::images; -1 for none.
    int uvSet = 0;
    Vec2 uAxis{1, 0}, vAxis{0, 1}, offset;  ///< The lookup is at uAxis * u + vAxis * v + offset.
    Wrap wrapU = Wrap::Repeat, wrapV = Wrap::Repeat;
    bool nearest = false;  ///< Its texels are not blended, as a palette's must not be.
};

/// Whether two textures are looked up at the same coordinates.
inline bool lieAlike(const TextureUse& a, const TextureUse& b) {
    return a.uvSet == b.uvSet && a.uAxis == b.uAxis && a.vAxis == b.vAxis && a.offset == b.offset;
}

enum class AlphaMode { Opaque, Mask, Blend };

enum class LightMode { Static, Dynamic, Realtime, Mixed };

/// What an artist said of a node, of one of its ancestors, or of a material.
struct Marks {
    LightMode mode = LightMode::Static;  ///< For the node's light, or its emissive surfaces.
    std::string group;                   ///< Dynamic lights of one group share a layer of that name.
    bool occluderOnly = false;           ///< Blocks and reflects light, but gets no texels.
    bool ignored = false;                ///< Takes no part in a bake.
    float lightmapScale = 1;             ///< Multiplies the texels per metre.
    float radius = 0;                    ///< Becomes Light::radius.
    bool fixed = false;                  ///< It is solid and still, whatever it looks like: it gets no role of its own.
    bool shadow = true;                  ///< If false it is lit, and light passes through it.
    float bounce = 1;                    ///< Multiplies the part of its light that has bounced.
};

/// glTF's metallic-roughness material.
struct Material {
    std::string name;
    Vec4 baseColor{1, 1, 1, 1};
    float metallic = 1, roughness = 1, normalScale = 1;
    Vec3 emission;  ///< In nits, with the emissive strength applied.
    Vec3 sheenColor;
    float sheenRoughness = 0, transmission = 0;
    TextureUse baseColorTexture, metallicRoughnessTexture, normalTexture, emissiveTexture, transmissionTexture;
    AlphaMode alphaMode = AlphaMode::Opaque;
    float alphaCutoff = 0.5f;
    bool doubleSided = false, unlit = false;
    std::string layer;  ///< The dynamic layer that a bake gave its emission; empty for none.
    Marks marks;
    bool oneSidedCopy = false;  ///< A bake made it from the double-sided material of the same name.

    Vec3 dielectricF0 = Vec3::all(0.04f);  ///< From the index of refraction and the specular colour; it may pass 1.
    float specular = 1;                    ///< Multiplies all that the surface of a dielectric reflects.
    float occlusionStrength = 1;
    float thickness = 0;  ///< Of the volume behind it, in the mesh's own unit; 0 for a thin wall.
    Vec3 absorption;      ///< By that volume, for each metre.
    TextureUse specularTexture, specularColorTexture, sheenColorTexture, sheenRoughnessTexture, occlusionTexture,
        thicknessTexture;

    /// Every texture of a Material or of a const one.
    static auto texturesOf(auto& m) {
        return std::array{&m.baseColorTexture,         &m.emissiveTexture,      &m.normalTexture,
                          &m.metallicRoughnessTexture, &m.transmissionTexture,  &m.occlusionTexture,
                          &m.specularTexture,          &m.specularColorTexture, &m.sheenColorTexture,
                          &m.sheenRoughnessTexture,    &m.thicknessTexture};
    }

    /// Whether a part of the light passes straight through. A mask is not translucent: it is all or nothing.
    bool translucent() const { return alphaMode == AlphaMode::Blend || transmission > 0; }
};

struct Node {
    std::string name;
    int parent = -1;
    Mat4 worldFromNode;
    Marks marks;
    std::string layer;      ///< The dynamic layer that a bake gave its light or its emissive surfaces; empty for none.
    bool hidden = false;    ///< By KHR_node_visibility, on it or on an ancestor.
    bool animated = false;  ///< An animation changes its own transform.
    int skeleton = -1;      ///< If its mesh has a skin: the topmost of the joints.
    int standsFor = -1;     ///< By MSFT_lod: the node that it is a further level of detail of, ...
    uint32_t level = 0;     ///< ... and which.
};

/// One triangle primitive on one node. The vertex arrays match the file's, index for index.
struct Surface {
    uint32_t node = 0;
    uint32_t primitive = 0;  ///< Its place in the node's mesh.
    uint32_t material = 0;
    std::vector<Vec3> positions;
    std::vector<Vec3> normals;           ///< Unit length; empty if the surface is flat-shaded.
    std::vector<Vec4> tangents;          ///< w is the bitangent's sign; may be empty.
    std::vector<Vec4> colors;            ///< COLOR_0; may be empty.
    std::vector<std::vector<Vec2>> uvs;  ///< TEXCOORD_0, TEXCOORD_1 and so on.
    std::vector<Triangle> triangles;     ///< In the file's order, and counter-clockwise in world space.
    bool deformed = false;               ///< It has a skin or morph targets.
    bool mirrored = false;               ///< The node mirrors it, so each triangle's last two corners are swapped.

    std::vector<VisibilityCone> cones;  ///< From an earlier bake, with axes in world space; may be empty.
    TextureUse coneTexture;             ///< The other way to carry cones: each linear texel is an encodeCone().
    ConeSpace coneTextureSpace = ConeSpace::Tangent;

    Role role;
};

enum class LightType { Point, Spot, Directional };

/// One punctual light on one node.
struct Light {
    std::string name;  ///< The light's own name; its node has another.
    uint32_t node = 0;
    LightType type = LightType::Point;
    Vec3 position, direction{0, 0, -1};  ///< The light travels along `direction`.
    Vec3 intensity;                      ///< Colour times candela, or times lux for a directional light.
    float range = INFINITY;
    float innerConeAngle = 0, outerConeAngle = kPi / 4;
    float radius = 0;  ///< Softens shadows: metres, or the angular radius in radians for a directional light.
};

/// Looks along its node's -Z.
struct Camera {
    uint32_t node = 0;
    float verticalFov = 0.8f;
    float halfHeight = 0;  ///< In metres if it is orthographic, and otherwise 0.
};

struct Scene {
    /// Every position here is relative to this point of the file's world. It is zero unless the scene lies so far out
    /// that floats would lose its detail.
    std::array<double, 3> origin{};
    std::vector<Node> nodes;
    std::vector<Surface> surfaces;
    std::vector<Material> materials;
    std::vector<Rgba8Image> images;
    std::vector<Light> lights;
    std::vector<Camera> cameras;

    /// Those of its node and its material together.
    Marks marksOf(const Surface& surface) const;
    /// Whether it gets texels and cones.
    bool isBaked(const Surface& surface) const {
        const Marks &ofNode = nodes[surface.node].marks, &ofMaterial = materials[surface.material].marks;
        return takesPart(surface) && !ofNode.occluderOnly && !ofMaterial.occluderOnly;
    }
    /// Whether the backs of its triangles give and reflect light as their fronts do.
    bool isTwoSided(const Surface& surface) const {
        return materials[surface.material].doubleSided && !surface.role.backUnseen;
    }
    /// Whether its shadow is for a game to draw: no bake holds it.
    bool castsLiveShadow(const Surface& surface) const {
        return surface.role.blocks && (surface.role.mover != 0 || !takesPart(surface));
    }
    bool takesPart(const Surface& surface) const {
        return !nodes[surface.node].marks.ignored && !materials[surface.material].marks.ignored && !surface.role.absent;
    }
};

/// Lightmap coordinates in [0, 1], origin top left: for each surface, three for each of its triangles, in the order of
/// Surface::triangles. A surface that gets no texels has none.
using CornerUvs = std::vector<std::vector<Vec2>>;

/// For each vertex, its place in the lightmap of a baked scene. Empty for a surface that gets no texels.
std::span<const Vec2> lightmapUvs(const Scene& scene, const Surface& surface);

/// Whether the second half of its triangles are the backs of the first half, corner for corner.
bool isPaired(const Surface& surface);

/// Whether its glow lights other things as an emitter's does. That of a backdrop can only be the sky.
bool givesLight(const Scene& scene, const Surface& surface);

/// Around the triangles of every surface that is not ignored, backdrops aside.
Box boundsOf(const Scene& scene);
/// Around those that are baked, backdrops aside.
Box bakedBoundsOf(const Scene& scene);

/// Adds the surfaces of `more` as occluders, after those of `scene`. Its lights are left out.
void addOccluders(Scene& scene, Scene more);

}  // namespace bake
