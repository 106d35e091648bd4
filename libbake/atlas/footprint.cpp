#include "bake/atlas/footprint.h"

#include <tuple>

#include "bake/image/image.h"

namespace bake {
namespace {

constexpr float kMargin = 0.02f;  // texels; more than the rounding of a float coordinate or a GPU's filter weights

/// Marks the cells of a run of texels with its border, which starts at the run's own coordinates.
void markPaddedRun(Grid<uint8_t>& used, int y, int from, int to, const Spacing& spacing) {
    const int block = spacing.blockSize;
    const int first = from / block;
    const int last = (to + spacing.border()) / block;
    for (int row = y / block; row <= (y + spacing.border()) / block; ++row)
        std::fill_n(&used.at(first, row), last - first + 1, 1);
}

Footprint footprintOfCells(const Grid<uint8_t>& used) {
    Footprint footprint{used.width, used.height};
    for (int y = 0; y < used.height; ++y) {
        const uint8_t* row = &used.at(0, y);
        const uint8_t* end = row + used.width;
        const uint8_t* from = std::find(row, end, 1);
        while (from != end) {
            const uint8_t* to = std::find(from, end, 0);
            footprint.runs.push_back({y, int(from - row), int(to - from)});
            footprint.cells += size_t(to - from);
            from = std::find(to, end, 1);
        }
    }
    std::ranges::sort(footprint.runs, {},
                      [](const CellRun& run) { return std::tuple(-run.length, run.row, run.first); });
    return footprint;
}

}  // namespace

Placement::Placement(const Chart& chart, float texelsPerMetre) {
    const Vec2 size = max(Rectangle(chart.corners).high, Vec2{1e-30f, 1e-30f});
    const auto spans = [&](float metres) { return std::clamp(std::floor(metres * texelsPerMetre + 0.6f), 1.0f, 1e6f); };
    columns_ = int(spans(size.x)) + 1;
    rows_ = int(spans(size.y)) + 1;
    scale_ = {(spans(size.x) - 2 * kMargin) / size.x, (spans(size.y) - 2 * kMargin) / size.y};
}

Vec2 Placement::operator()(Vec2 corner) const {
    const float x = corner.x * scale_.x + kMargin, y = corner.y * scale_.y + kMargin;
    const float backX = float(columns_ - 1) - x, backY = float(rows_ - 1) - y;
    const Vec2 turns[] = {{x, y}, {backY, x}, {backX, backY}, {y, backX}};
    return turns[quarterTurns] + Vec2{float(left), float(top)};
}

Footprint footprintOf(const Chart& chart, const Placement& placement, const Spacing& spacing) {
    const bool sideways = placement.quarterTurns % 2 == 1;
    const int width = sideways ? placement.rows() : placement.columns();
    const int height = sideways ? placement.columns() : placement.rows();
    const int cellsAcross = spacing.cellsFor(width + spacing.border());
    const int cellsDown = spacing.cellsFor(height + spacing.border());
    if (std::min(width, height) <= 2) return rectangleFootprint(cellsAcross, cellsDown);

    Grid<uint8_t> used(cellsAcross, cellsDown);
    const Rectangle window(std::array{Vec2{}, Vec2{float(width - 1), float(height - 1)}});
    for (size_t first = 0; first < chart.corners.size(); first += 3) {
        const std::array triangle{placement(chart.corners[first]), placement(chart.corners[first + 1]),
                                  placement(chart.corners[first + 2])};
        forEachRun(triangle, 1 + kMargin / 2, window,
                   [&](int y, int from, int to) { markPaddedRun(used, y, from, to, spacing); });
    }
    return footprintOfCells(used);
}

Footprint footprintOf(std::span<const Vec2> corners, const Spacing& spacing) {
    const Vec2 high = Rectangle(corners).high;
    const int padding = spacing.padding;
    const Vec2 last{std::ceil(high.x), std::ceil(high.y)};
    Grid<uint8_t> used(spacing.cellsFor(int(last.x) + 1 + padding + spacing.slack),
                       spacing.cellsFor(int(last.y) + 1 + padding + spacing.slack));
    const Rectangle window(std::array{Vec2{float(padding), float(padding)}, last});
    for (size_t triangle = 0; triangle < corners.size() / 3; ++triangle) {
        forEachRun(triangleAt(corners, triangle), 1, window, [&](int y, int from, int to) {
            markPaddedRun(used, y - padding, from - padding, to - padding, spacing);
        });
    }
    return footprintOfCells(used);
}

Footprint rectangleFootprint(int width, int height) {
    Footprint footprint{width, height, size_t(width) * size_t(height)};
    for (int row = 0; row < height; ++row) footprint.runs.push_back({row, 0, width});
    return footprint;
}

}  // namespace bake
