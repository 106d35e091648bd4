#include "bake/atlas/weld.h"

#include <utility>

#include "bake/core/cell_table.h"

namespace bake {

float weldTolerance(std::span<const Vec3> positions) {
    float extent = 1e-20f;
    for (const Vec3 position : positions) extent = std::max(extent, maxComponent(abs(position)));
    return extent * 0x1p-20f;
}

std::vector<uint32_t> weld(std::span<const Vec3> positions, float tolerance,
                           const std::function<bool(uint32_t, uint32_t)>& alike) {
    // Each cell starts a chain of the distinct positions in it, counted from 1.
    const float density = 1 / (32 * tolerance);
    CellTable<uint32_t> cells(positions.size());
    std::vector<uint32_t> next(positions.size()), welded(positions.size());
    for (uint32_t index = 0; index < positions.size(); ++index) {
        const Vec3 position = positions[index], reach = Vec3::all(tolerance);
        uint32_t& first = welded[index];
        first = index;
        const bool oneCell = cellKey(position - reach, density) == cellKey(position + reach, density);
        for (int corner = 0; corner < (oneCell ? 1 : 8); ++corner) {
            const Vec3 side{corner & 1 ? 1.0f : -1.0f, corner & 2 ? 1.0f : -1.0f, corner & 4 ? 1.0f : -1.0f};
            for (uint32_t link = cells.find(cellKey(position + side * tolerance, density)); link != 0;
                 link = next[link - 1]) {
                const uint32_t other = link - 1;
                if (other < first && maxComponent(abs(positions[other] - position)) <= tolerance && alike(other, index))
                    first = other;
            }
        }
        if (first == index) next[index] = std::exchange(cells[cellKey(position, density)], index + 1);
    }
    return welded;
}

void forEachSharedEdge(std::span<const Triangle> triangles,
                       const std::function<void(std::span<const uint32_t>)>& visit) {
    const auto edges = uint32_t(3 * triangles.size());
    const auto lower = [&](uint32_t edge) {
        return std::min(vertexAt(triangles, edge), vertexAt(triangles, nextCorner(edge)));
    };
    const auto upper = [&](uint32_t edge) {
        return std::max(vertexAt(triangles, edge), vertexAt(triangles, nextCorner(edge)));
    };
    // A counting sort by the lower vertex leaves a handful to sort by the upper.
    std::vector<uint32_t> ends, sorted(edges);
    for (uint32_t edge = 0; edge < edges; ++edge) {
        if (lower(edge) + 1 >= ends.size()) ends.resize(size_t{lower(edge)} + 2);
        ++ends[lower(edge) + 1];
    }
    for (size_t vertex = 1; vertex < ends.size(); ++vertex) ends[vertex] += ends[vertex - 1];
    for (uint32_t edge = 0; edge < edges; ++edge) {
        uint32_t& end = ends[lower(edge)];
        sorted[end] = edge;
        ++end;
    }
    auto begin = sorted.begin();
    for (const uint32_t count : ends) {
        const auto end = sorted.begin() + count;
        std::sort(begin, end, [&](uint32_t a, uint32_t b) { return std::pair(upper(a), a) < std::pair(upper(b), b); });
        while (begin != end) {
            const auto last = std::find_if(begin, end, [&](uint32_t edge) { return upper(edge) != upper(*begin); });
            visit({begin, last});
            begin = last;
        }
    }
}

}  // namespace bake
