#include "bake/atlas/pack.h"

#include <map>
#include <numeric>

#include "bake/core/parallel.h"
#include "bake/format/limits.h"

namespace bake {
namespace {

/// Every chart at one density, with a footprint for each turn that is worth trying.
struct Pieces {
    std::vector<Placement> placements;
    std::vector<std::vector<Footprint>> footprints;
    double cells = 0;
    int longest = 0;  ///< In texels.

    Pieces(std::span<const Chart> charts, float texelsPerMetre, int blockSize) : footprints(charts.size()) {
        for (const Chart& chart : charts) {
            const Placement& placement = placements.emplace_back(chart, texelsPerMetre);
            longest = std::max({longest, placement.columns(), placement.rows()});
        }
        if (longest > kMaxAtlasSide) return;
        parallelBlocks(charts.size(), 8, [&](size_t begin, size_t end) {
            for (size_t i = begin; i < end; ++i) {
                Placement placement = placements[i];
                for (int turns = 1; placement.quarterTurns < turns; ++placement.quarterTurns) {
                    const Footprint& made = footprints[i].emplace_back(footprintOf(charts[i], placement, blockSize));
                    const bool boxy = double(made.cells) > 0.9 * made.width * made.height;
                    turns = !boxy ? 4 : made.width != made.height ? 2 : 1;
                }
            }
        });
        for (const auto& turns : footprints) cells += double(turns[0].cells);
    }
};

/// Largest first, each in the turn and place where its bottom is highest.
bool place(Pieces& pieces, int size, int blockSize) {
    const int side = size / blockSize;
    if (pieces.longest > size || pieces.cells > double(side) * side) return false;
    std::vector<uint32_t> order(pieces.placements.size());
    std::iota(order.begin(), order.end(), 0u);
    std::ranges::stable_sort(order, std::greater(), [&](uint32_t index) {
        const Footprint& footprint = pieces.footprints[index][0];
        return std::pair(footprint.width + footprint.height, footprint.cells);
    });
    FreeCells free(side);
    // Rows that had no room for a shape will have none for the next of much the same shape.
    std::map<std::tuple<int, int, size_t, size_t>, int> firstRows;
    for (const uint32_t index : order) {
        int bottom = side + 1;
        Placement& placement = pieces.placements[index];
        for (size_t turn = 0; turn < pieces.footprints[index].size(); ++turn) {
            const Footprint& footprint = pieces.footprints[index][turn];
            const size_t tenths = 10 * footprint.cells / (size_t(footprint.width) * size_t(footprint.height));
            int& firstRow = firstRows[{footprint.width, footprint.height, tenths, tenths >= 9 ? 0 : turn}];
            const auto found = free.find(footprint, firstRow, bottom - footprint.height - 1);
            firstRow = found ? (*found)[1] : std::max(firstRow, bottom - footprint.height);
            if (!found) continue;
            placement.quarterTurns = int(turn), placement.left = (*found)[0], placement.top = (*found)[1];
            bottom = placement.top + footprint.height;
        }
        if (bottom > side) return false;
        free.take(pieces.footprints[index][placement.quarterTurns], placement.left, placement.top);
        placement.left *= blockSize, placement.top *= blockSize;
    }
    return true;
}

/// The density at which the charts' areas and borders would fill `share` of the atlas.
float densityToFill(std::span<const Chart> charts, int size, int blockSize, double share) {
    double area = 0, border = 0, longest = 0;
    for (const Chart& chart : charts) {
        const Vec2 extent = Rectangle(chart.corners).size();
        area += flatArea(chart.corners), border += extent.x + extent.y;
        longest = std::max<double>({longest, extent.x, extent.y});
    }
    const double rim = (blockSize + 1) / 2.0, room = share * size * size - double(charts.size()) * rim * rim;
    const double density =
        (std::sqrt(std::max(border * border * rim * rim + 4 * area * room, 0.0)) - border * rim) / (2 * area);
    return float(std::clamp(density, 1e-3 / longest, std::max(size - 1.0, 1.0) / longest));
}

}  // namespace

int leastAtlasSize(size_t charts, int blockSize) {
    int size = std::max(blockSize, 2);
    for (size_t side = 1; side * side < charts; side *= 2) size *= 2;
    return size;
}

std::optional<Packing> packInto(std::span<const Chart> charts, int size, int blockSize) {
    const auto across = size_t(size / std::max(blockSize, 2));
    if (charts.size() > across * across) return {};
    std::optional<Packing> best;
    const auto fits = [&](float density) {
        Pieces pieces(charts, density, blockSize);
        if (!place(pieces, size, blockSize)) return false;
        best = Packing{size, density, std::move(pieces.placements)};
        return true;
    };
    float tooDense = densityToFill(charts, size, blockSize, 1), density = tooDense * 0.95f, step = 0.94f;
    for (int tries = 0; !fits(density); ++tries, step *= step) {
        if (tries == 8) return fits(0) ? best : std::nullopt;
        tooDense = density, density *= step;
    }
    for (int tries = 0; tries < 4 && tooDense > 1.01f * density; ++tries) {
        const float middle = (density + tooDense) / 2;
        (fits(middle) ? density : tooDense) = middle;
    }
    return best;
}

std::optional<Packing> packAtDensity(std::span<const Chart> charts, float texelsPerMetre, int blockSize) {
    double area = 0;
    for (const Chart& chart : charts) area += flatArea(chart.corners);
    if (std::sqrt(area) * texelsPerMetre > kMaxAtlasSide) return {};
    Pieces pieces(charts, texelsPerMetre, blockSize);
    int size = std::max(pieces.longest, int(std::sqrt(pieces.cells)) * blockSize);
    for (; (size = (size + 3) / 4 * 4) <= kMaxAtlasSide; size += size / 32 + 1) {
        if (place(pieces, size, blockSize)) return Packing{size, texelsPerMetre, std::move(pieces.placements)};
    }
    return {};
}

}  // namespace bake
