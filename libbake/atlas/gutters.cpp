#include "bake/atlas/gutters.h"

#include <bit>

#include "bake/atlas/raster.h"
#include "bake/atlas/weld.h"
#include "bake/core/disjoint_sets.h"
#include "bake/core/parallel.h"
#include "bake/format/limits.h"
#include "bake/scene/surface_point.h"

namespace bake {
namespace {

using Edge = Gutters::Edge;

/// Coordinates this close are one place: a little over a step of 16-bit UVs, and a third of the finest texel.
constexpr float kTouchingUvs = 2e-5f;
/// In texels. A GPU's filter weights have 8 bits, so a lookup gives nothing to a texel that is farther away.
constexpr float kBilinearReach = 1 - 1.0f / 256;
/// The atlas is checked in bands of this many rows, so that the largest needs a few megabytes for each thread.
constexpr int kBandRows = 64;

/// The edges at which a surface's islands end. An edge's `chart` is a number below the surface's count of triangles.
std::vector<Edge> outlinesOf(const Surface& surface, std::span<const Vec2> cornerUvs) {
    std::vector<Vec2> uvs(surface.positions.size());
    for (uint32_t corner = 0; corner < cornerUvs.size(); ++corner)
        uvs[vertexAt(surface.triangles, corner)] = cornerUvs[corner];
    const auto sameUv = [&](uint32_t a, uint32_t b) { return length(uvs[a] - uvs[b]) <= kTouchingUvs; };
    const std::vector<uint32_t> welded = weld(surface.positions, weldTolerance(surface.positions), sameUv);

    std::vector<Triangle> triangles;
    for (uint32_t index = 0; index < cornerUvs.size() / 3; ++index) {
        if (signedArea(triangleAt(cornerUvs, index)) == 0 || areaNormal(surface, index) == Vec3{}) continue;
        const auto& [a, b, c] = surface.triangles[index];
        triangles.push_back({welded[a], welded[b], welded[c]});
    }

    DisjointSets islands(triangles.size());
    std::vector<uint32_t> openEdges;
    forEachSharedEdge(triangles, [&](std::span<const uint32_t> edges) {
        for (const uint32_t edge : edges) islands.join(edges[0] / 3, edge / 3);
        if (edges.size() != 2) openEdges.push_back(edges[0]);
    });

    std::vector<Edge> outlines;
    for (const uint32_t edge : openEdges) {
        const uint32_t from = vertexAt(triangles, edge);
        const uint32_t to = vertexAt(triangles, nextCorner(edge));
        outlines.push_back(
            {{uvs[from], uvs[to]}, {surface.positions[from], surface.positions[to]}, islands.find(edge / 3)});
    }
    return outlines;
}

/// The edge as a triangle with no area, on a grid of `side` cells whose centres are at whole numbers.
std::array<Vec2, 3> onGrid(const Edge& edge, int side) {
    const Vec2 from = edge.uvs[0] * float(side) - Vec2{0.5f, 0.5f};
    const Vec2 to = edge.uvs[1] * float(side) - Vec2{0.5f, 0.5f};
    return {from, to, to};
}

Rectangle rowsOfGrid(int side, int firstRow, int lastRow) {
    return Rectangle(std::array{Vec2{0, float(firstRow)}, Vec2{float(side - 1), float(lastRow)}});
}

/// Whether a vertex lies on an edge both in the atlas and in space.
bool liesOn(const Edge& edge, Vec2 uv, Vec3 position) {
    const Vec2 step = edge.uvs[1] - edge.uvs[0];
    const float uvLength = length(step);
    if (!(uvLength > 0)) return false;
    const float along = saturate(dot(uv - edge.uvs[0], step) / square(uvLength));
    if (length(edge.uvs[0] + step * along - uv) > kTouchingUvs) return false;

    // What the coordinates may be off by, in metres; but a hundredth of the edge at most, however squeezed it is.
    const float slack = length(edge.positions[1] - edge.positions[0]) * std::min(kTouchingUvs / uvLength, 0.01f);
    const Vec3 onEdge = mix(edge.positions[0], edge.positions[1], along);
    return length(onEdge - position) <= slack + 2 * weldTolerance(edge.positions);
}

/// Joins islands where a vertex of one lies on the outline of another: modular tiles, and T-junctions.
void joinTouching(std::span<const Edge> outlines, DisjointSets& charts) {
    struct End {
        uint32_t cell, edge, end;
    };
    // About one edge for each cell.
    const int side = int(std::sqrt(double(outlines.size()))) + 1;
    const auto cellAlong = [&](float uv) { return std::clamp(int(uv * float(side)), 0, side - 1); };
    std::vector<End> ends;
    for (uint32_t edge = 0; edge < outlines.size(); ++edge) {
        for (uint32_t end = 0; end < 2; ++end) {
            const Vec2 uv = outlines[edge].uvs[end];
            ends.push_back({uint32_t(cellAlong(uv.y) * side + cellAlong(uv.x)), edge, end});
        }
    }
    std::ranges::sort(ends, {}, &End::cell);

    const float reach = 0.5f + kTouchingUvs * float(side);
    for (const Edge& edge : outlines) {
        forEachRun(onGrid(edge, side), reach, rowsOfGrid(side, 0, side - 1), [&](int row, int first, int last) {
            const auto lastCell = uint32_t(row * side + last);
            auto near = std::ranges::lower_bound(ends, uint32_t(row * side + first), {}, &End::cell);
            for (; near != ends.end() && near->cell <= lastCell; ++near) {
                const Edge& other = outlines[near->edge];
                if (other.chart != edge.chart && liesOn(edge, other.uvs[near->end], other.positions[near->end]))
                    charts.join(edge.chart, other.chart);
            }
        });
    }
}

size_t sharedInBand(std::span<const Edge* const> edges, int size, int firstRow) {
    constexpr uint32_t kFree = UINT32_MAX;
    constexpr uint32_t kShared = UINT32_MAX - 1;
    if (edges.empty()) return 0;
    const Rectangle window = rowsOfGrid(size, firstRow, std::min(firstRow + kBandRows, size) - 1);
    Grid<uint32_t> owners(size, kBandRows, kFree);
    size_t shared = 0;
    for (const Edge* edge : edges) {
        forEachRun(onGrid(*edge, size), kBilinearReach, window, [&](int row, int first, int last) {
            for (int column = first; column <= last; ++column) {
                uint32_t& owner = owners.at(column, row - firstRow);
                if (owner == kFree) {
                    owner = edge->chart;
                } else if (owner != edge->chart && owner != kShared) {
                    owner = kShared;
                    ++shared;
                }
            }
        });
    }
    return shared;
}

}  // namespace

Gutters::Gutters(const Scene& scene, const CornerUvs& uvs) {
    std::vector<std::vector<Edge>> bySurface(uvs.size());
    parallelFor(uvs.size(), [&](size_t index) {
        if (!uvs[index].empty()) bySurface[index] = outlinesOf(scene.surfaces[index], uvs[index]);
    });
    uint32_t firstLabel = 0;
    for (size_t index = 0; index < uvs.size(); ++index) {
        for (Edge& edge : bySurface[index]) edge.chart += firstLabel;
        firstLabel += uint32_t(uvs[index].size() / 3);
    }
    outlines_ = joined(std::move(bySurface));

    DisjointSets charts(firstLabel);
    joinTouching(outlines_, charts);
    for (Edge& edge : outlines_) edge.chart = charts.find(edge.chart);
}

// The lookups that weigh a texel fill a square around it. If two charts that do not overlap both reach into that
// square, neither covers it, so both their outlines cross it. The insides of charts therefore need no look.
size_t Gutters::sharedTexels(int size) const {
    std::vector<std::vector<const Edge*>> bands(size_t((size + kBandRows - 1) / kBandRows));
    const auto bandOf = [&](float row) { return size_t(std::clamp(int(row), 0, size - 1) / kBandRows); };
    for (const Edge& edge : outlines_) {
        const Rectangle bounds(onGrid(edge, size));
        for (size_t band = bandOf(bounds.low.y); band <= bandOf(bounds.high.y + 1); ++band)
            bands[band].push_back(&edge);
    }
    std::vector<size_t> shared(bands.size());
    parallelFor(bands.size(),
                [&](size_t band) { shared[band] = sharedInBand(bands[band], size, int(band) * kBandRows); });
    return std::accumulate(shared.begin(), shared.end(), size_t{0});
}

std::optional<int> Gutters::nextSoundSize(int size) const {
    for (auto larger = int(std::bit_ceil(unsigned(size) + 1)); larger <= kMaxAtlasSide; larger *= 2) {
        if (sharedTexels(larger) == 0) return larger;
    }
    return {};
}

}  // namespace bake
