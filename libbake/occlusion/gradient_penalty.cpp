#include "bake/occlusion/gradient_penalty.h"

#include <numeric>

#include "bake/atlas/weld.h"
#include "bake/core/parallel.h"

namespace bake {
namespace {

/// An edge's penalty weighs as much as this many samples, so it matters where samples are few and noisy.
constexpr float kSmoothness = 0.06f;
constexpr size_t kBlock = 1024;

/// An edge's two ends, then the apex on each side. Its penalty is the square of the sum of their values times
/// `factors`.
struct Hinge {
    std::array<uint32_t, 4> vertices;
    std::array<float, 4> factors{};
};

/// The slope across an edge on each side is (apex - its foot on the edge) / height. Their sum is the jump.
Hinge hingeOf(const ProxyMesh& mesh, std::span<const float> weights, std::span<const uint32_t> edges) {
    const uint32_t edge = edges[0];
    const uint32_t a = vertexAt(mesh.triangles, edge), b = vertexAt(mesh.triangles, nextCorner(edge));
    // At a border, or where more than two triangles meet, there is no jump.
    if (edges.size() != 2) return {{a, b, a, b}};
    const auto apexOf = [&](uint32_t corner) { return vertexAt(mesh.triangles, nextCorner(nextCorner(corner))); };
    Hinge hinge{{a, b, apexOf(edge), apexOf(edges[1])}};
    const Vec3 from = mesh.positions[a], span = mesh.positions[b] - from;
    const float smaller = std::min(mesh.areas[edge / 3], mesh.areas[edges[1] / 3]);
    for (size_t side = 0; side < 2; ++side) {
        const float foot = dot(mesh.positions[hinge.vertices[2 + side]] - from, span) / dot(span, span);
        const float slope = smaller / mesh.areas[edges[side] / 3];
        hinge.factors[0] -= slope * (1 - foot);
        hinge.factors[1] -= slope * foot;
        hinge.factors[2 + side] = slope;
    }
    // Whatever its shape, a hinge's factors are as long as four of size 1.
    float length2 = 0;
    for (const float factor : hinge.factors) length2 += square(factor);
    const float scale = std::sqrt(kSmoothness * std::min(weights[edge / 3], weights[edges[1] / 3]) * 4 / length2);
    for (float& factor : hinge.factors) factor *= scale;
    return hinge;
}

/// For each vertex, its places in the hinges: four times the hinge's index, plus which of its vertices it is.
struct Places {
    Places(const std::vector<Hinge>& hinges, size_t vertices) : starts(vertices + 1), places(4 * hinges.size()) {
        for (const Hinge& hinge : hinges) {
            for (const uint32_t vertex : hinge.vertices) ++starts[vertex];
        }
        std::partial_sum(starts.begin(), starts.end(), starts.begin());
        for (size_t place = places.size(); place-- > 0;)
            places[--starts[hinges[place / 4].vertices[place % 4]]] = uint32_t(place);
    }

    std::span<const uint32_t> of(size_t vertex) const {
        return {places.data() + starts[vertex], places.data() + starts[vertex + 1]};
    }

    std::vector<uint32_t> starts, places;
};

}  // namespace

GradientPenalty buildGradientPenalty(const ProxyMesh& mesh, std::span<const float> weights) {
    std::vector<Hinge> hinges;
    hinges.reserve(3 * mesh.triangles.size());
    forEachSharedEdge(mesh.triangles,
                      [&](std::span<const uint32_t> edges) { hinges.push_back(hingeOf(mesh, weights, edges)); });
    const size_t count = mesh.positions.size();
    const Places places(hinges, count);

    GradientPenalty penalty{std::vector<int>(count + 1)};
    std::vector<std::vector<int>> columns(count / kBlock + 1);
    parallelBlocks(count, kBlock, [&](size_t begin, size_t end) {
        std::vector<int> row;
        for (size_t vertex = begin; vertex < end; ++vertex) {
            // Each neighbour is the far end or the far apex of some hinge.
            row.assign(1, int(vertex));
            for (const uint32_t place : places.of(vertex))
                row.push_back(int(hinges[place / 4].vertices[place % 4 ^ 1]));
            std::ranges::sort(row);
            row.erase(std::unique(row.begin(), row.end()), row.end());
            penalty.starts[vertex + 1] = int(row.size());
            columns[begin / kBlock].insert(columns[begin / kBlock].end(), row.begin(), row.end());
        }
    });
    std::partial_sum(penalty.starts.begin(), penalty.starts.end(), penalty.starts.begin());
    penalty.columns = joined(std::move(columns));

    penalty.values.resize(penalty.columns.size());
    parallelBlocks(count, kBlock, [&](size_t begin, size_t end) {
        for (size_t vertex = begin; vertex < end; ++vertex) {
            for (const uint32_t place : places.of(vertex)) {
                const Hinge& hinge = hinges[place / 4];
                for (size_t i = 0; i < 4; ++i)
                    penalty.values[penalty.slotOf(uint32_t(vertex), hinge.vertices[i])] +=
                        hinge.factors[place % 4] * hinge.factors[i];
            }
        }
    });
    return penalty;
}

}  // namespace bake
