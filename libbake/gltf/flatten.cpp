#include "bake/gltf/flatten.h"

#include <Eigen/Geometry>
#include <map>

#include "bake/core/parallel.h"
#include "bake/gltf/cone_attribute.h"
#include "bake/gltf/deform.h"
#include "bake/gltf/gltf_parts.h"
#include "bake/gltf/hierarchy.h"
#include "bake/gltf/material_images.h"
#include "bake/gltf/motion.h"
#include "bake/scene/surface_point.h"

namespace bake {
namespace {

/// Metres. The cube of a length must fit a float, with room to spare.
constexpr float kFarthestVertex = 1e12f;
/// A scene this many of its own diagonals from the origin has lost two bits of each position, and is moved there.
constexpr double kDiagonalsToRecentre = 4;
/// Radians. A projection needs a field of view strictly between 0 and pi.
constexpr float kNarrowestFov = 0.01f, kWidestFov = 3.1f;

using Eigen::Affine3d;
using Eigen::Vector3d;

Vector3d wide(Vec3 v) { return {v.x, v.y, v.z}; }
Vec3 narrow(const Vector3d& v) { return {float(v.x()), float(v.y()), float(v.z())}; }

Vector3d tripleOf(const Json& list, double fallback) {
    return list.null() ? Vector3d::Constant(fallback) : Vector3d(list[0].number(), list[1].number(), list[2].number());
}

Affine3d parentFromNode(const Json& node) {
    Affine3d transform = Affine3d::Identity();
    if (node.has("matrix")) {
        for (int i = 0; i < 12; ++i) transform(i % 3, i / 3) = node["matrix"][size_t(i / 3) * 4 + i % 3].number();
        return transform;
    }
    if (const Json& turn = node["rotation"]; !turn.null()) {
        transform.linear() = Eigen::Quaterniond(turn[3].number(), turn[0].number(), turn[1].number(), turn[2].number())
                                 .normalized()
                                 .toRotationMatrix();
    }
    transform.linear() *= tripleOf(node["scale"], 1).asDiagonal();
    transform.translation() = tripleOf(node["translation"], 0);
    return transform;
}

/// In the mesh's own space.
Surface readSurface(const Gltf& gltf, const Json& primitive, Surface surface) {
    const Json& attributes = primitive["attributes"];
    surface.triangles = readTriangles(gltf, primitive);
    surface.positions = readVectors<Vec3>(gltf, attributes["POSITION"]);
    for (const JsonMember& attribute : attributes.members()) {
        if (entryOf(gltf, "accessors", attribute.value)["count"].index() != surface.positions.size()) {
            throw Error("a primitive's ", attribute.key, " and POSITION differ in length");
        }
    }
    surface.normals = readVectors<Vec3>(gltf, attributes["NORMAL"]);
    if (!surface.normals.empty()) surface.tangents = readVectors<Vec4>(gltf, attributes["TANGENT"], {0, 0, 0, 1});
    surface.colors = readVectors<Vec4>(gltf, attributes["COLOR_0"], {1, 1, 1, 1});
    // A lightmap's set may come without the one below it, which is then left empty.
    size_t sets = attributes.has("TEXCOORD_1") ? 2 : 0;
    while (attributes.has(concat("TEXCOORD_", sets))) ++sets;
    for (size_t set = 0; set < sets; ++set)
        surface.uvs.push_back(readVectors<Vec2>(gltf, attributes[concat("TEXCOORD_", set)]));
    if (primitive.has("material")) entryOf(gltf, "materials", primitive["material"]);
    surface.material = uint32_t(primitive["material"].index(gltf.json["materials"].size()));
    surface.deformed = attributes.has("JOINTS_0") || primitive.has("targets");
    applyMorphWeights(gltf, gltf.json["nodes"][surface.node], primitive, surface);
    readCones(gltf, primitive, surface);
    return surface;
}

/// A normal that is zero or not finite takes that of a triangle that uses it.
void mendNormals(Surface& surface) {
    if (surface.normals.empty()) return;
    for (uint32_t triangle = 0; triangle < surface.triangles.size(); ++triangle) {
        for (const uint32_t vertex : surface.triangles[triangle]) {
            if (surface.normals[vertex] == Vec3{})
                surface.normals[vertex] = normalize(areaNormal(surface, triangle), {});
        }
    }
    std::ranges::replace(surface.normals, Vec3{}, Vec3{0, 1, 0});
}

void moveToWorld(Surface& surface, const Affine3d& worldFromMesh, ConeSpace coneSpace) {
    const Eigen::Matrix3d linear = worldFromMesh.linear();
    surface.mirrored = linear.determinant() < 0;
    // Cofactors transform normals as the inverse transpose does, and exist for a flattened node too.
    Eigen::Matrix3d cofactors;
    for (int i = 0; i < 3; ++i) cofactors.col(i) = linear.col((i + 1) % 3).cross(linear.col((i + 2) % 3));
    const float sign = surface.mirrored ? -1 : 1;
    const auto asNormal = [&](Vec3 normal) {
        return normalize(narrow((cofactors * wide(normal)).normalized()) * sign, {});
    };

    for (Vec3& position : surface.positions) {
        position = narrow(worldFromMesh * wide(position));
        if (!isFinite(position) || maxComponent(abs(position)) > kFarthestVertex)
            throw Error("a vertex is NaN, infinite or too far out");
    }
    for (Triangle& triangle : surface.triangles) {
        if (surface.mirrored) std::swap(triangle[1], triangle[2]);
    }
    for (Vec3& normal : surface.normals) normal = asNormal(normal);
    mendNormals(surface);
    for (Vec4& tangent : surface.tangents) {
        const Vec3 along = normalize(narrow((linear * wide(tangent.xyz())).normalized()), {1, 0, 0});
        tangent = {along.x, along.y, along.z, tangent.w < 0 ? -sign : sign};
    }
    if (coneSpace == ConeSpace::Tangent && (surface.tangents.empty() || surface.normals.empty())) surface.cones.clear();
    for (size_t i = 0; i < surface.cones.size(); ++i) {
        Vec3& axis = surface.cones[i].axis;
        axis = coneSpace == ConeSpace::Object ? asNormal(axis)
                                              : tangentFrame(surface.normals[i], surface.tangents[i]).toWorld(axis);
    }
}

/// The centre of the geometry if that is far from the origin, for its size; otherwise zero.
Vector3d originFor(const std::vector<Surface>& surfaces, const std::vector<Affine3d>& transforms) {
    Eigen::AlignedBox3d bounds;
    for (const Surface& surface : surfaces) {
        Box local;
        for (const Vec3 position : surface.positions) local.add(position);
        for (const Vec3 corner : {local.low, local.high}) bounds.extend(transforms[surface.node] * wide(corner));
    }
    if (bounds.isEmpty()) return Vector3d::Zero();
    if (bounds.center().norm() > kDiagonalsToRecentre * bounds.diagonal().norm()) return bounds.center();
    return Vector3d::Zero();
}

Camera readCamera(const Json& json, uint32_t node) {
    const float fov = json["perspective"]["yfov"].real(Camera().verticalFov);
    return {node, std::clamp(fov, kNarrowestFov, kWidestFov),
            std::min(std::abs(json["orthographic"]["ymag"].real(0)), kFarthestVertex)};
}

Mat4 matrixOf(const Affine3d& transform) {
    Mat4 matrix;
    for (int column = 0; column < 4; ++column) {
        const Vec3 v = narrow(transform.matrix().col(column).head<3>());
        matrix.columns[column] = {v.x, v.y, v.z, float(column == 3)};
    }
    return matrix;
}

/// Poses the skinned surfaces. Returns the transform of each node's mesh: the node's own, unless it has a skin.
std::vector<Affine3d> applySkins(const Gltf& gltf, const std::vector<Affine3d>& transforms,
                                 std::span<const Json* const> primitives, std::vector<Surface>& surfaces) {
    std::vector<Affine3d> worldFromMesh = transforms;
    std::map<size_t, Skin> skins;
    std::vector<const Skin*> skinOf(surfaces.size());
    for (size_t i = 0; i < surfaces.size(); ++i) {
        const Json& reference = gltf.json["nodes"][surfaces[i].node]["skin"];
        if (reference.null() || !(*primitives[i])["attributes"].has("JOINTS_0")) continue;
        skinOf[i] =
            &skins.try_emplace(reference.index(), gltf, entryOf(gltf, "skins", reference), transforms).first->second;
        worldFromMesh[surfaces[i].node] = skinOf[i]->worldFromMesh();
    }
    parallelFor(surfaces.size(), [&](size_t i) {
        if (skinOf[i] != nullptr) skinOf[i]->pose(gltf, *primitives[i], surfaces[i]);
    });
    return worldFromMesh;
}

void addLightAndCamera(const Gltf& gltf, uint32_t index, Scene& scene, Journal& journal) {
    const Json& json = gltf.json["nodes"][index];
    Node& node = scene.nodes[index];
    if (json.has("camera")) scene.cameras.push_back(readCamera(entryOf(gltf, "cameras", json["camera"]), index));
    const Json& reference = json["extensions"]["KHR_lights_punctual"]["light"];
    if (reference.null()) return;
    const Json& entry = gltf.json["extensions"]["KHR_lights_punctual"]["lights"][reference.index()];
    const Marks ofNode = node.marks;
    node.marks = readMarks(json, readMarks(entry, node.marks, gltf.source, journal), gltf.source, journal);
    node.marks.lightmapScale = ofNode.lightmapScale;
    node.marks.fixed = ofNode.fixed;
    Light light = readLight(entry);
    light.node = index;
    light.radius = node.marks.radius;
    light.position = node.worldFromNode.columns[3].xyz();
    light.direction = normalize(-node.worldFromNode.columns[2].xyz(), {0, 0, -1});
    if (!isFinite(light.position)) throw Error("light '", light.name, "' has no finite position");
    if (!node.marks.ignored && !node.hidden) scene.lights.push_back(light);
}

/// All but its transform. `above` is its parent, or for a root an empty node.
Node readNode(const Gltf& gltf, const Json& json, int parent, const Node& above, Journal& journal) {
    Node node{json["name"].text(), parent, {}, above.marks, readLayer(json)};
    if (json.has("mesh"))
        node.marks = readMarks(entryOf(gltf, "meshes", json["mesh"]), node.marks, gltf.source, journal);
    node.marks = readMarks(json, node.marks, gltf.source, journal);
    // On a lamp, `static` is its mode, which every bake records there.
    if (json["extensions"].has("KHR_lights_punctual")) node.marks.fixed = above.marks.fixed;
    node.hidden = above.hidden || !json["extensions"]["KHR_node_visibility"]["visible"].flag(true);
    return node;
}

/// A level of detail that is in no tree of its own takes its level 0's place under that one's parent.
void adoptLevels(const Gltf& gltf, std::span<const uint32_t> order, std::vector<int>& parents) {
    std::vector<bool> placed(parents.size());
    for (const uint32_t index : order) {
        placed[index] = true;
        for (const uint32_t level : coarserLevelsOf(gltf, index)) {
            if (parents[level] < 0 && !placed[level]) parents[level] = parents[index];
        }
    }
}

void numberLevels(const Gltf& gltf, std::span<const uint32_t> order, Scene& scene) {
    for (const uint32_t index : order) {
        uint32_t number = 0;
        for (const uint32_t level : coarserLevelsOf(gltf, index)) {
            ++number;
            if (level == index) continue;
            scene.nodes[level].standsFor = int(index);
            scene.nodes[level].level = number;
        }
    }
}

Scene flattenGltf(const Gltf& gltf, Images images, Journal& journal) {
    Scene scene;
    std::vector<int> parents = parentsOf(gltf);
    const std::vector<uint32_t> order = nodesInScene(gltf);
    adoptLevels(gltf, order, parents);
    std::vector<Affine3d> transforms(parents.size(), Affine3d::Identity());
    std::vector<const Json*> primitives;
    scene.nodes.resize(parents.size());
    for (const uint32_t index : order) {
        const Json& node = gltf.json["nodes"][index];
        const int parent = parents[index];
        transforms[index] = parent < 0 ? parentFromNode(node) : transforms[size_t(parent)] * parentFromNode(node);
        scene.nodes[index] = readNode(gltf, node, parent, parent < 0 ? Node{} : scene.nodes[size_t(parent)], journal);
        if (!node.has("mesh")) continue;
        const std::vector<Json>& parts = entryOf(gltf, "meshes", node["mesh"])["primitives"].items();
        for (uint32_t part = 0; part < parts.size(); ++part) {
            if (triangleCount(gltf, parts[part]) == 0) continue;
            scene.surfaces.push_back({index, part});
            primitives.push_back(&parts[part]);
        }
    }
    numberLevels(gltf, order, scene);
    readMotion(gltf, scene.nodes);
    parallelFor(primitives.size(),
                [&](size_t i) { scene.surfaces[i] = readSurface(gltf, *primitives[i], scene.surfaces[i]); });

    std::vector<Affine3d> worldFromMesh = applySkins(gltf, transforms, primitives, scene.surfaces);
    const Vector3d origin = originFor(scene.surfaces, worldFromMesh);
    scene.origin = {origin.x(), origin.y(), origin.z()};
    for (const uint32_t index : order) {
        scene.nodes[index].worldFromNode = matrixOf(transforms[index].pretranslate(-origin));
        addLightAndCamera(gltf, index, scene, journal);
        // Cones in object space go by it.
        worldFromMesh[index].pretranslate(-origin);
        if (!gltf.json["nodes"][index].has("camera")) scene.nodes[index].worldFromNode = matrixOf(worldFromMesh[index]);
    }
    parallelFor(primitives.size(), [&](size_t i) {
        moveToWorld(scene.surfaces[i], worldFromMesh[scene.surfaces[i].node], coneSpaceOf(*primitives[i]));
    });
    for (const Json& json : gltf.json["materials"].items()) {
        Material& material = scene.materials.emplace_back(readMaterial(gltf, json));
        material.marks = readMarks(json, {}, gltf.source, journal);
    }
    scene.materials.emplace_back();
    decodeMaterialImages(gltf, images, scene, journal);
    return scene;
}

}  // namespace

Scene flatten(const Document& document, Images images, Journal& journal) {
    const Stage stage(journal, "flatten scene");
    return namingFile(document.gltf().source, [&] { return flattenGltf(document.gltf(), images, journal); });
}

Scene readScene(const Path& path, Images images, Journal& journal) {
    return flatten(readDocument(path, journal), images, journal);
}

void requireTriangles(const Scene& scene, const Path& path) {
    for (const Surface& surface : scene.surfaces) {
        if (!scene.isBaked(surface)) continue;
        for (uint32_t triangle = 0; triangle < surface.triangles.size(); ++triangle) {
            if (areaNormal(surface, triangle) != Vec3{}) return;
        }
    }
    throw Error(path.string(), ": has no triangles to bake; export the scene with its meshes");
}

}  // namespace bake
