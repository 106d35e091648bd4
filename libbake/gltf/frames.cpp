// Normals and tangents for primitives that lack them.
#include "bake/gltf/gltf_parts.h"
#include "bake/gltf/patch.h"
#include "bake/gltf/vertex_edit.h"

namespace bake {
namespace {

/// A quarter of a degree: more than the rounding of positions tilts a face, and less than can be seen.
constexpr float kCoplanarCosine = 0.99999f;

std::vector<Vec3> flatNormals(const std::vector<Vec3>& positions, const std::vector<Triangle>& triangles) {
    std::vector<Vec3> corners(3 * triangles.size()), latest(positions.size());
    for (size_t corner = 0; corner < corners.size(); ++corner) {
        const auto& [a, b, c] = triangles[corner / 3];
        const Vec3 face = normalize(
            cross(normalize(positions[b] - positions[a], {}), normalize(positions[c] - positions[a], {})), {});
        // Faces that lie in one plane, up to rounding, go on sharing their vertices.
        Vec3& shared = latest[triangles[corner / 3][corner % 3]];
        if (face != Vec3{} && dot(face, shared) < kCoplanarCosine) shared = face;
        corners[corner] = shared == Vec3{} ? Vec3{0, 1, 0} : shared;
    }
    return corners;
}

/// As MikkTSpace: each face's direction of u, laid into the vertex's plane and weighted by its angle there, with
/// mirrored faces kept apart.
std::vector<Vec4> cornerTangents(const std::vector<Vec3>& positions, const std::vector<Vec3>& normals,
                                 const std::vector<Vec2>& uvs, const std::vector<Triangle>& triangles) {
    std::vector<Vec3> sums(2 * positions.size());
    std::vector<uint32_t> slots(3 * triangles.size());
    for (size_t corner = 0; corner < slots.size(); ++corner) {
        const Triangle& triangle = triangles[corner / 3];
        const uint32_t a = triangle[corner % 3];
        const uint32_t b = triangle[(corner + 1) % 3];
        const uint32_t c = triangle[(corner + 2) % 3];
        const Vec3 ab = positions[b] - positions[a];
        const Vec3 ac = positions[c] - positions[a];
        const Vec3 normal = normalize(normals[a]);
        const Vec2 uvB = uvs[b] - uvs[a];
        const Vec2 uvC = uvs[c] - uvs[a];
        const float area = cross(uvB, uvC);
        // v runs down the image while a normal map's y runs up, so an unmirrored face has a negative area.
        slots[corner] = 2 * a + (area > 0 ? 1 : 0);
        const Vec3 along = (ab * uvC.y - ac * uvB.y) * (area > 0 ? 1.0f : -1.0f);
        const float angle = std::acos(std::clamp(dot(normalize(ab), normalize(ac)), -1.0f, 1.0f));
        if (area != 0) sums[slots[corner]] += normalize(along - normal * dot(normal, along), {}) * angle;
    }
    std::vector<Vec4> tangents;
    tangents.reserve(slots.size());
    for (uint32_t slot : slots) {
        if (sums[slot] == Vec3{} && sums[slot ^ 1] != Vec3{}) slot ^= 1;
        const Vec3 along = normalize(sums[slot], Frame::around(normalize(normals[slot / 2])).x);
        tangents.push_back({along.x, along.y, along.z, slot % 2 == 0 ? 1.0f : -1.0f});
    }
    return tangents;
}

void editNamingFile(Gltf& gltf, const PrimitiveEdit& edit) {
    namingFile(gltf.source, [&] { editAllPrimitives(gltf, edit); });
}

}  // namespace

void addMissingNormals(Document& document) {
    Gltf& gltf = document.gltf();
    editNamingFile(gltf, [&](Json& primitive) {
        if (primitive["attributes"].has("NORMAL") || triangleCount(gltf, primitive) == 0) return;
        const std::vector<Triangle> triangles = readTriangles(gltf, primitive);
        const std::vector<Vec3> positions = readVectors<Vec3>(gltf, primitive["attributes"]["POSITION"]);
        // glTF says that tangents without normals are to be ignored.
        primitive.at("attributes").erase("TANGENT");
        for (size_t i = 0; i < primitive["targets"].size(); ++i) primitive.at("targets").at(i).erase("TANGENT");
        setCornerAttribute(gltf, primitive, "NORMAL", triangles, floatElements(flatNormals(positions, triangles)));
    });
}

void addMissingTangents(Document& document) {
    Gltf& gltf = document.gltf();
    editNamingFile(gltf, [&](Json& primitive) {
        const Json attributes = primitive["attributes"];
        if (attributes.has("TANGENT") || !attributes.has("NORMAL") || triangleCount(gltf, primitive) == 0) return;
        const int set =
            primitive.has("material")
                ? readTextureUse(gltf, entryOf(gltf, "materials", primitive["material"])["normalTexture"]).uvSet
                : 0;
        const std::vector<Triangle> triangles = readTriangles(gltf, primitive);
        const std::vector<Vec3> positions = readVectors<Vec3>(gltf, attributes["POSITION"]);
        std::vector<Vec3> normals = readVectors<Vec3>(gltf, attributes["NORMAL"]);
        std::vector<Vec2> uvs = readVectors<Vec2>(gltf, attributes[concat("TEXCOORD_", set)]);
        normals.resize(positions.size());
        uvs.resize(positions.size());
        setCornerAttribute(gltf, primitive, "TANGENT", triangles,
                           floatElements(cornerTangents(positions, normals, uvs, triangles)));
    });
}

}  // namespace bake
