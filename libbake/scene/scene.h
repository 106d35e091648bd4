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

namespace bake {

using Triangle = std::array<uint32_t, 3>;

enum class Wrap { Repeat, Clamp, Mirror };

struct TextureUse {
    int image = -1;  ///< Into Scene::images; -1 for none.
    int uvSet = 0;
    Vec2 uAxis{1, 0}, vAxis{0, 1}, offset;  ///< The lookup is at uAxis * u + vAxis * v + offset.
    Wrap wrapU = Wrap::Repeat, wrapV = Wrap::Repeat;
};

enum class AlphaMode { Opaque, Mask, Blend };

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

    /// Whether a part of the light passes straight through. A mask is not translucent: it is all or nothing.
    bool translucent() const { return alphaMode == AlphaMode::Blend || transmission > 0; }
};

enum class LightMode { Static, Dynamic, Realtime };

/// What an artist said of a node in its glTF extras, or of one of its ancestors.
struct Marks {
    LightMode mode = LightMode::Static;  ///< For the node's light, or its emissive surfaces.
    std::string group;                   ///< Dynamic lights of one group share a layer of that name.
    bool occluderOnly = false;           ///< Blocks and reflects light, but gets no texels.
    bool ignored = false;                ///< Takes no part in a bake.
    float lightmapScale = 1;             ///< Multiplies the texels per metre.
    float radius = 0;                    ///< Becomes Light::radius.
};

struct Node {
    std::string name;
    int parent = -1;
    Mat4 worldFromNode;
    Marks marks;
    std::string layer;  ///< The dynamic layer that a bake gave its light or its emissive surfaces; empty for none.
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

    const Marks& marksOf(const Surface& surface) const { return nodes[surface.node].marks; }
    /// Whether it gets texels and cones.
    bool isBaked(const Surface& surface) const { return !marksOf(surface).ignored && !marksOf(surface).occluderOnly; }
};

/// Lightmap coordinates in [0, 1], origin top left: for each surface, three for each of its triangles, in the order of
/// Surface::triangles. A surface that gets no texels has none.
using CornerUvs = std::vector<std::vector<Vec2>>;

/// For each vertex, its place in the lightmap of a baked scene. Empty for a surface that gets no texels.
std::span<const Vec2> lightmapUvs(const Scene& scene, const Surface& surface);

/// Around the triangles of every surface that is not ignored.
Box boundsOf(const Scene& scene);
/// Around those that are baked.
Box bakedBoundsOf(const Scene& scene);

/// Adds the surfaces of `more` as occluders, after those of `scene`. Its lights are left out.
void addOccluders(Scene& scene, Scene more);

}  // namespace bake
