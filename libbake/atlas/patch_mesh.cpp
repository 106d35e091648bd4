#include "bake/atlas/patch_mesh.h"

#include "bake/core/disjoint_sets.h"
#include "bake/scene/surface_point.h"

namespace bake {
namespace {

bool smoothAcross(const Surface& surface, const PatchMesh& mesh, uint32_t a, uint32_t b) {
    constexpr float kSameNormal = 0.96f, kSharpestFold = 0.2f;
    const float fold = dot(mesh.normals[a / 3], mesh.normals[b / 3]);
    if (vertexAt(mesh.triangles, a) == vertexAt(mesh.triangles, b) || fold < kSharpestFold) return false;
    if (surface.normals.empty()) return fold > kSameNormal;
    const auto normal = [&](uint32_t corner) { return surface.normals[vertexAt(surface.triangles, corner)]; };
    return dot(normal(a), normal(nextCorner(b))) > kSameNormal && dot(normal(nextCorner(a)), normal(b)) > kSameNormal;
}

/// Each value's distance from their mean along their principal axis.
std::vector<float> alongPrincipalAxis(std::vector<Vec3> values, const std::vector<float>& weights) {
    Vec3 mean;
    for (size_t i = 0; i < values.size(); ++i) mean += values[i] * weights[i];
    std::array<Vec3, 3> covariance;
    for (size_t i = 0; i < values.size(); ++i) {
        values[i] -= mean;
        for (int row = 0; row < 3; ++row) covariance[row] += values[i] * (values[i][row] * weights[i]);
    }
    Vec3 axis = normalize(std::ranges::max(covariance, {}, [](Vec3 row) { return dot(row, row); }));
    for (int step = 0; step < 12; ++step) {
        axis = normalize({dot(covariance[0], axis), dot(covariance[1], axis), dot(covariance[2], axis)}, axis);
    }
    std::vector<float> distances(values.size());
    std::ranges::transform(values, distances.begin(), [&](Vec3 value) { return dot(value, axis); });
    return distances;
}

}  // namespace

PatchMesh::PatchMesh(const Surface& surface)
    : positions(surface.positions), triangles(surface.triangles), across(3 * triangles.size(), kNoEdge) {
    const std::vector<uint32_t> welded =
        weld(positions, weldTolerance(positions), [](uint32_t, uint32_t) { return true; });
    for (uint32_t index = 0; index < triangles.size(); ++index) {
        auto& [a, b, c] = triangles[index];
        a = welded[a];
        b = welded[b];
        c = welded[c];
        const Vec3 normal = areaNormal(surface, index);
        normals.push_back(normalize(normal));
        areas.push_back(a == b || b == c || c == a ? 0 : length(normal) / 2);
    }
    forEachSharedEdge(triangles, [&](std::span<const uint32_t> edges) {
        constexpr size_t kMostFaces = 8;
        if (edges.size() > kMostFaces) return;
        for (size_t i = 0; i < edges.size(); ++i) {
            for (size_t j = i + 1; j < edges.size(); ++j) {
                if (across[edges[i]] != kNoEdge) break;
                const uint32_t a = edges[i], b = edges[j];
                if (across[b] != kNoEdge || areas[a / 3] == 0 || areas[b / 3] == 0 ||
                    !smoothAcross(surface, *this, a, b))
                    continue;
                // Copies of either face, front or back, are no wall.
                const auto isWall = [&](uint32_t edge) {
                    const Vec3 normal = normals[edge / 3];
                    return areas[edge / 3] > 0 && std::abs(dot(normal, normals[a / 3])) < 0.9f &&
                           std::abs(dot(normal, normals[b / 3])) < 0.9f;
                };
                if (std::ranges::none_of(edges, isWall)) {
                    across[a] = b;
                    across[b] = a;
                }
            }
        }
    });
}

double PatchMesh::areaOf(const TrianglePatch& patch) const {
    double area = 0;
    for (const uint32_t triangle : patch) area += areas[triangle];
    return area;
}

Vec3 PatchMesh::meanNormal(const TrianglePatch& patch) const {
    const auto total = float(areaOf(patch));
    Vec3 mean;
    for (const uint32_t triangle : patch) mean += normals[triangle] * (areas[triangle] / total);
    return mean;
}

uint32_t PatchMesh::neighbourIn(const TrianglePatch& patch, uint32_t edge) const {
    if (across[edge] == kNoEdge) return kNoEdge;
    const auto found = std::ranges::lower_bound(patch, across[edge] / 3);
    return found != patch.end() && *found == across[edge] / 3 ? uint32_t(found - patch.begin()) : kNoEdge;
}

std::vector<TrianglePatch> PatchMesh::pieces(const TrianglePatch& patch, const std::vector<bool>& sides) const {
    DisjointSets sets(patch.size());
    for (uint32_t corner = 0; corner < 3 * patch.size(); ++corner) {
        const uint32_t edge = 3 * patch[corner / 3] + corner % 3,
                       other = across[edge] > edge ? neighbourIn(patch, edge) : kNoEdge;
        if (other != kNoEdge && (sides.empty() || sides[other] == sides[corner / 3])) sets.join(corner / 3, other);
    }
    std::vector<TrianglePatch> groups = sets.groups();
    for (TrianglePatch& group : groups) {
        for (uint32_t& member : group) member = patch[member];
    }
    return groups;
}

std::vector<TrianglePatch> PatchMesh::split(const TrianglePatch& patch) const {
    const double total = areaOf(patch);
    const bool byFacing = length(meanNormal(patch)) < 0.75f;
    std::vector<Vec3> values;
    std::vector<float> weights;
    for (const uint32_t triangle : patch) {
        // The middle of the bounds is the same for both halves of a quad, which keeps the cut off its diagonal.
        Box bounds;
        for (const uint32_t vertex : triangles[triangle]) bounds.add(positions[vertex]);
        values.push_back(byFacing ? normals[triangle] : bounds.centre());
        weights.push_back(float(areas[triangle] / total));
    }
    const std::vector<float> distances = alongPrincipalAxis(std::move(values), weights);
    std::vector<bool> sides(patch.size());
    for (size_t i = 0; i < patch.size(); ++i) sides[i] = distances[i] > 0;
    std::vector<TrianglePatch> rough = pieces(patch, sides);

    // Specks join what surrounds them: first those of one side, then of the other.
    std::vector<TrianglePatch> tidy = rough;
    for (const bool side : {false, true}) {
        for (const TrianglePatch& piece : tidy) {
            const auto placeOf = [&](uint32_t triangle) {
                return size_t(std::ranges::lower_bound(patch, triangle) - patch.begin());
            };
            if (sides[placeOf(piece[0])] != side || areaOf(piece) > 0.04 * total) continue;
            for (const uint32_t triangle : piece) sides[placeOf(triangle)] = !side;
        }
        tidy = pieces(patch, sides);
    }
    if (tidy.size() > 1) return tidy;
    if (rough.size() > 1) return rough;
    for (size_t i = 0; i < patch.size(); ++i) sides[i] = i < patch.size() / 2;
    return pieces(patch, sides);
}

}  // namespace bake
