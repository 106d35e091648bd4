// The cells of an atlas that a chart takes, and those that are still free. A cell is a texel, or a compression block.
#pragma once

#include <optional>

#include "bake/atlas/chart.h"

namespace bake {

/// A chart at a density, turned by quarter turns. It is stretched to end just inside the centres of whole texels, so
/// that its footprint has no texel that it hardly uses.
class Placement {
public:
    Placement(const Chart& chart, float texelsPerMetre);

    /// In texels, with texel centres at whole numbers.
    Vec2 operator()(Vec2 corner) const;
    /// The texels that the footprint spans before turning.
    int columns() const { return columns_; }
    int rows() const { return rows_; }

    int quarterTurns = 0;
    int left = 0, top = 0;

private:
    int columns_, rows_;
    Vec2 scale_;
};

struct CellRun {
    int row, first, length;
};

struct Footprint {
    int width = 0, height = 0;
    size_t cells = 0;
    std::vector<CellRun> runs;  ///< Longest first: they rule out the most places.
};

/// For a placement that is not yet moved.
Footprint footprintOf(const Chart& chart, const Placement& placement, int blockSize);

class FreeCells {
public:
    explicit FreeCells(int side);

    /// The first column and row, in reading order, where the footprint fits, between two rows for its top.
    std::optional<std::array<int, 2>> find(const Footprint& footprint, int firstRow, int lastRow) const;
    void take(const Footprint& footprint, int left, int top);

private:
    struct Gap {
        int first, end;
    };
    struct Row {
        std::vector<Gap> gaps;
        int longest;
    };

    int firstColumn(const Footprint& footprint, int top) const;

    int side_;
    std::vector<Row> rows_;
};

}  // namespace bake
