// The cells of a square page that no footprint has taken.
#pragma once

#include "bake/atlas/footprint.h"

namespace bake {

class FreeCells {
public:
    explicit FreeCells(int side);

    /// The first column and row, in reading order, where the footprint fits, between two rows for its top.
    std::optional<std::array<int, 2>> find(const Footprint& footprint, int firstRow, int lastRow) const;
    /// Whether all of its cells there exist and are free.
    bool fits(const Footprint& footprint, int left, int top) const;
    void take(const Footprint& footprint, int left, int top);
    /// Undoes take().
    void release(const Footprint& footprint, int left, int top);

private:
    /// The bits of 64 cells, from any column on. Cells past the page's edge count as taken.
    uint64_t bitsAt(int row, int column) const;
    /// The column of the first cell at or after `column` that is free, or that is taken. At most `limit`.
    int nextCell(int row, int column, bool free, int limit) const;
    void mark(const CellRun& run, int left, int top, bool free);
    std::optional<int> firstColumn(const Footprint& footprint, int top) const;
    std::optional<int> firstThatFits(const Footprint& footprint, uint64_t candidates, int start, int top) const;

    int side_;
    size_t wordsInRow_;
    std::vector<uint64_t> bits_;  ///< A set bit is a free cell.
    std::vector<int> longest_;    ///< For each row, its longest run of free cells.
};

}  // namespace bake
