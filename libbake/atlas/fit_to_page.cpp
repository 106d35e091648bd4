#include "bake/atlas/fit_to_page.h"

#include <numeric>

#include "bake/format/error.h"

namespace bake {
namespace {

float longestSide(const Chart& chart) {
    const Vec2 size = Rectangle(chart.corners).size();
    return std::max(size.x, size.y);
}

float longestEdge(const Chart& chart) {
    float longest = 0;
    for (size_t triangle = 0; triangle < chart.triangles.size(); ++triangle) {
        const FlatTriangle t = triangleAt(chart.corners, triangle);
        longest = std::max({longest, length(t[1] - t[0]), length(t[2] - t[1]), length(t[0] - t[2])});
    }
    return longest;
}

/// Across its longer side, by the centres of its triangles. Neither part is empty.
std::array<Chart, 2> halvesOf(const Chart& chart) {
    const Vec2 size = Rectangle(chart.corners).size();
    const Vec2 axis = size.x >= size.y ? Vec2{1, 0} : Vec2{0, 1};
    const auto centreOf = [&](size_t triangle) {
        const FlatTriangle t = triangleAt(chart.corners, triangle);
        return dot(t[0] + t[1] + t[2], axis) / 3;
    };
    std::vector<size_t> order(chart.triangles.size());
    std::iota(order.begin(), order.end(), size_t{0});
    std::ranges::stable_sort(order, {}, centreOf);
    const auto before = size_t(std::ranges::lower_bound(order, dot(size, axis) / 2, {}, centreOf) - order.begin());
    const size_t cut = std::clamp(before, size_t{1}, order.size() - 1);

    std::array halves{Chart{chart.surface}, Chart{chart.surface}};
    for (size_t rank = 0; rank < order.size(); ++rank) {
        Chart& half = halves[rank < cut ? 0 : 1];
        half.triangles.push_back(chart.triangles[order[rank]]);
        for (const Vec2 corner : triangleAt(chart.corners, order[rank])) half.corners.push_back(corner);
    }
    for (Chart& half : halves) settle(half, flatArea(half.corners));
    return halves;
}

void cutInto(Chart whole, float longest, std::vector<Chart>& parts) {
    std::vector<Chart> pending;
    pending.push_back(std::move(whole));
    while (!pending.empty()) {
        Chart chart = std::move(pending.back());
        pending.pop_back();
        if (longestSide(chart) <= longest || chart.triangles.size() == 1) {
            parts.push_back(std::move(chart));
        } else {
            for (Chart& half : halvesOf(chart)) pending.push_back(std::move(half));
        }
    }
}

}  // namespace

float PageFit::longestChart() const {
    // A placement spans one texel more than its length, which it rounds up from 0.4 of a texel.
    constexpr float kRoundedDown = 0.3f;
    const int texels = pageSize / spacing.blockSize * spacing.blockSize - spacing.border() - 1;
    return (float(texels) + kRoundedDown) / texelsPerMetre;
}

std::vector<Chart> cutToPages(const Scene& scene, std::vector<Chart> charts, const PageFit& fit, Journal& journal) {
    // A smaller loss is within what rounding a chart to whole texels does anyway.
    constexpr float kWorthWarning = 0.95f;
    const float longest = fit.longestChart();
    float leastShare = 1;
    uint32_t worstSurface = 0;
    std::vector<Chart> parts;
    for (Chart& chart : charts) {
        const float share = longest / std::min(longestSide(chart), longestEdge(chart));
        if (share < 1) {
            for (Vec2& corner : chart.corners) corner = corner * share;
        }
        if (share < leastShare) {
            leastShare = share;
            worstSurface = chart.surface;
        }
        // The margin keeps rounding from cutting a chart that has just been scaled to fit.
        cutInto(std::move(chart), longest + 0.05f / fit.texelsPerMetre, parts);
    }
    if (leastShare < kWorthWarning) {
        journal.warn(concat("node '", scene.nodes[scene.surfaces[worstSurface].node].name,
                            "' has a triangle that is longer than a page, and gets only ",
                            std::lround(100 * leastShare), "% of its texels per metre; use larger pages, or cut it"));
    }
    return parts;
}

void unshareOversized(const Scene& scene, std::vector<InstancedMesh>& meshes, const PageFit& fit, Journal& journal) {
    const int room = fit.pageSize / fit.spacing.blockSize * fit.spacing.blockSize;
    std::vector<uint32_t> unshared;
    for (InstancedMesh& mesh : meshes) {
        const std::vector<Extent> extents = sheetOf(scene, mesh, fit.texelsPerMetre, fit.spacing).extents;
        std::vector<InstancedMesh::Instance> fitting;
        for (size_t index = 0; index < extents.size(); ++index) {
            if (std::max(extents[index].width, extents[index].height) <= room) {
                fitting.push_back(std::move(mesh.instances[index]));
            } else {
                unshared.push_back(mesh.instances[index].node);
            }
        }
        mesh.instances = std::move(fitting);
    }
    std::erase_if(meshes, [](const InstancedMesh& mesh) { return mesh.instances.empty(); });
    if (unshared.empty()) return;
    journal.warn(concat("instances that are larger than a page get a mesh of their own: ", unshared.size(),
                        ", such as node '", scene.nodes[unshared[0]].name, "'; use larger pages to share them"));
}

}  // namespace bake
