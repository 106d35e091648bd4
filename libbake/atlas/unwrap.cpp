#include "bake/atlas/unwrap.h"

#include <optional>

#include "bake/atlas/conformal.h"
#include "bake/atlas/patch_mesh.h"
#include "bake/core/disjoint_sets.h"
#include "bake/core/parallel.h"
#include "bake/core/sampling.h"
#include "bake/scene/surface_point.h"

namespace bake {
namespace {

constexpr size_t kMostCurvedTriangles = 24000;  // past this a factorisation costs more than a seam

/// A patch with vertices of its own. Corners share one only through the edges that the patch crosses.
struct LocalMesh {
    std::vector<Vec3> positions;
    std::vector<Triangle> triangles;

    LocalMesh(const PatchMesh& mesh, const TrianglePatch& patch) : triangles(patch.size()) {
        const auto corners = uint32_t(3 * patch.size());
        DisjointSets sets(corners);
        for (uint32_t corner = 0; corner < corners; ++corner) {
            const uint32_t edge = 3 * patch[corner / 3] + corner % 3, other = mesh.neighbourIn(patch, edge);
            if (other != kNoEdge) sets.join(corner, nextCorner(3 * other + mesh.across[edge] % 3));
        }
        const Vec3 origin = mesh.positions[mesh.triangles[patch[0]][0]];
        for (uint32_t corner = 0; corner < corners; ++corner) {
            const uint32_t first = sets.find(corner);
            triangles[corner / 3][corner % 3] =
                first == corner ? uint32_t(positions.size()) : vertexAt(triangles, first);
            if (first == corner)
                positions.push_back(mesh.positions[mesh.triangles[patch[corner / 3]][corner % 3]] - origin);
        }
    }
};

/// Whether no triangle is folded over, and nearly all of the area is within 40% of the mean density.
bool isEven(const PatchMesh& mesh, const TrianglePatch& patch, const std::vector<Vec2>& corners) {
    const double area = mesh.areaOf(patch), scale = area / flatArea(corners);
    double uneven = 0, folded = 0;
    for (size_t i = 0; i < patch.size(); ++i) {
        const double ratio = signedArea(triangleAt(corners, i)) * scale / mesh.areas[patch[i]];
        if (!(ratio > 0.5 && ratio < 2)) uneven += mesh.areas[patch[i]];
        if (!(ratio > 0.1)) folded += mesh.areas[patch[i]];
    }
    return uneven < 0.03 * area && folded < 1e-4 * area;
}

std::optional<Chart> layFlat(const PatchMesh& mesh, const TrianglePatch& patch, const UnwrapSettings& settings) {
    const Vec3 mean = mesh.meanNormal(patch);
    const Frame frame = Frame::around(normalize(mean));
    const bool flat =
        std::ranges::all_of(patch, [&](uint32_t triangle) { return dot(mesh.normals[triangle], frame.z) > 0.95f; });
    if (!flat && (length(mean) < 0.35f || patch.size() > kMostCurvedTriangles)) return {};

    const LocalMesh local(mesh, patch);
    std::vector<Vec2> points;
    for (const Vec3 position : local.positions) points.push_back({dot(position, frame.x), dot(position, frame.y)});
    if (!flat) points = conformalMap(local.positions, local.triangles, points);
    if (points.empty()) return {};
    Chart chart{0, patch};
    for (const Triangle& triangle : local.triangles) {
        for (const uint32_t vertex : triangle) chart.corners.push_back(points[vertex]);
    }
    if (!flat && !isEven(mesh, patch, chart.corners)) return {};
    const double area = mesh.areaOf(patch) * square(settings.scale);
    settle(chart, area);
    if (patch.size() <= 2) return chart;

    const Vec2 size = Rectangle(chart.corners).size();
    const float side = std::max(size.x, size.y), texels = side * settings.texelsPerMetre;
    // A large chart that is mostly hole, such as a frame or an arch, packs better in parts.
    const bool hollow = area < 0.3 * size.x * size.y && std::min(size.x, size.y) > settings.longestSide / 8;
    if (side > settings.longestSide || hollow) return {};
    if (overlappingShare(chart.corners, int(std::clamp(3 * texels, 16.0f, 8192.0f))) > 0) return {};
    return chart;
}

}  // namespace

std::vector<Chart> unwrap(const Surface& surface, const UnwrapSettings& settings) {
    const PatchMesh mesh(surface);
    TrianglePatch whole;
    for (uint32_t triangle = 0; triangle < mesh.areas.size(); ++triangle) {
        if (mesh.areas[triangle] > 0) whole.push_back(triangle);
    }
    std::vector<Chart> charts;
    for (std::vector<TrianglePatch> pending = mesh.pieces(whole); !pending.empty();) {
        std::vector<std::optional<Chart>> done(pending.size());
        std::vector<std::vector<TrianglePatch>> parts(pending.size());
        parallelFor(pending.size(), [&](size_t i) {
            done[i] = layFlat(mesh, pending[i], settings);
            if (!done[i] && pending[i].size() > 1) parts[i] = mesh.split(pending[i]);
        });
        pending.clear();
        for (size_t i = 0; i < done.size(); ++i) {
            if (done[i]) charts.push_back(std::move(*done[i]));
            std::ranges::move(parts[i], std::back_inserter(pending));
        }
    }
    return charts;
}

std::vector<uint32_t> islandLabels(const Surface& surface, std::span<const Vec2> uvs) {
    const std::vector<uint32_t> welded =
        weld(surface.positions, weldTolerance(surface.positions), [](uint32_t, uint32_t) { return true; });
    std::vector<Triangle> triangles = surface.triangles;
    for (Triangle& triangle : triangles) triangle = {welded[triangle[0]], welded[triangle[1]], welded[triangle[2]]};
    DisjointSets sets(triangles.size());
    forEachSharedEdge(triangles, [&](std::span<const uint32_t> edges) {
        const auto same = [&](uint32_t a, uint32_t b) { return length(uvs[a] - uvs[b]) < 1e-6f; };
        for (size_t i = 0; i < edges.size(); ++i) {
            for (size_t j = i + 1; j < std::min(edges.size(), i + 8); ++j) {
                const uint32_t a = edges[i], b = edges[j];
                if (same(a, nextCorner(b)) && same(nextCorner(a), b)) sets.join(a / 3, b / 3);
            }
        }
    });
    std::vector<uint32_t> labels(triangles.size());
    for (uint32_t triangle = 0; triangle < labels.size(); ++triangle) labels[triangle] = sets.find(triangle);
    return labels;
}

std::vector<Chart> islandsOf(const Surface& surface, std::span<const Vec2> uvs, float scale) {
    const std::vector<uint32_t> labels = islandLabels(surface, uvs);
    std::vector<Chart> charts(labels.size());
    std::vector<double> areas(labels.size());
    for (uint32_t triangle = 0; triangle < labels.size(); ++triangle) {
        Chart& chart = charts[labels[triangle]];
        chart.triangles.push_back(triangle);
        for (const Vec2 corner : triangleAt(uvs, triangle)) chart.corners.push_back(corner);
        areas[labels[triangle]] += length(areaNormal(surface, triangle)) / 2;
    }
    std::vector<Chart> islands;
    for (size_t i = 0; i < charts.size(); ++i) {
        if (areas[i] == 0) continue;
        settle(charts[i], areas[i] * square(scale));
        islands.push_back(std::move(charts[i]));
    }
    return islands;
}

}  // namespace bake
