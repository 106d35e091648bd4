#include "bake/atlas/free_cells.h"

#include "bake/core/sampling.h"
#include "support/fixtures.h"

namespace bake::test {
namespace {

Footprint randomFootprint(Random& random, int mostWidth) {
    Footprint footprint{1 + int(random.below(uint32_t(mostWidth))), 1 + int(random.below(5))};
    for (int row = 0; row < footprint.height; ++row) {
        const auto first = int(random.below(uint32_t(footprint.width)));
        footprint.runs.push_back({row, first, 1 + int(random.below(uint32_t(footprint.width - first)))});
    }
    return footprint;
}

/// The plain twin of FreeCells.
struct PlainCells {
    Grid<uint8_t> taken;

    bool fits(const Footprint& footprint, int left, int top) const {
        return std::ranges::all_of(footprint.runs, [&](const CellRun& run) {
            const uint8_t* cells = &taken.at(left + run.first, top + run.row);
            return std::count(cells, cells + run.length, 1) == 0;
        });
    }

    std::optional<std::array<int, 2>> find(const Footprint& footprint) const {
        for (int top = 0; top + footprint.height <= taken.height; ++top) {
            for (int left = 0; left + footprint.width <= taken.width; ++left) {
                if (fits(footprint, left, top)) return std::array{left, top};
            }
        }
        return {};
    }

    void mark(const Footprint& footprint, std::array<int, 2> spot, uint8_t value) {
        for (const CellRun& run : footprint.runs)
            std::fill_n(&taken.at(spot[0] + run.first, spot[1] + run.row), run.length, value);
    }
};

TEST_CASE("free cells give the first place that a search of every cell finds") {
    Random random(3);
    for (const int side : {7, 64, 65, 150}) {
        FreeCells cells(side);
        PlainCells plain{{side, side}};
        int wrong = 0;
        for (int step = 0; step < 400; ++step) {
            const Footprint footprint = randomFootprint(random, step % 2 == 0 ? side : 6);
            const auto spot = plain.find(footprint);
            wrong += cells.find(footprint, 0, side) == spot ? 0 : 1;
            if (!spot) continue;
            const auto [left, top] = *spot;
            wrong += cells.fits(footprint, left, top) ? 0 : 1;
            cells.take(footprint, left, top);
            wrong += cells.fits(footprint, left, top) ? 1 : 0;
            if (step % 5 == 0) {
                cells.release(footprint, left, top);
            } else {
                plain.mark(footprint, *spot, 1);
            }
        }
        CAPTURE(side);
        CHECK(wrong == 0);
    }
}

}  // namespace
}  // namespace bake::test
