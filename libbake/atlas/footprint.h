// The cells of an atlas that a chart takes. A cell is a texel, or a compression block.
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

/// What keeps charts apart, besides the texels that bilinear lookups weigh.
struct Spacing {
    int blockSize = 1;  ///< The side of a cell, in texels.
    int padding = 0;    ///< Texels on every side of a chart.
    int slack = 0;      ///< Further texels to its right and below it.

    int cellsFor(int texels) const { return (texels + blockSize - 1) / blockSize; }
    /// What is added to a chart's width, and to its height.
    int border() const { return 2 * padding + slack; }
};

struct CellRun {
    int row, first, length;
};

struct Footprint {
    int width = 0, height = 0;
    size_t cells = 0;
    std::vector<CellRun> runs;  ///< Longest first: they rule out the most places.
};

/// For a placement that is not yet moved. The chart starts `spacing.padding` texels from the footprint's corner.
Footprint footprintOf(const Chart& chart, const Placement& placement, const Spacing& spacing);

/// For triangles that have their place: three `corners` each, in texels from the footprint's corner, with texel centres
/// at whole numbers. They leave room for the padding above them and to their left.
Footprint footprintOf(std::span<const Vec2> corners, const Spacing& spacing);

/// `width` and `height` are in cells.
Footprint rectangleFootprint(int width, int height);

}  // namespace bake
