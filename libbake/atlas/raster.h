// Triangles on a grid whose points lie at whole coordinates.
#pragma once

#include <span>

#include "bake/format/vector.h"

namespace bake {

using FlatTriangle = std::span<const Vec2, 3>;

inline FlatTriangle triangleAt(std::span<const Vec2> corners, size_t triangle) {
    return corners.subspan(3 * triangle).first<3>();
}
inline float signedArea(FlatTriangle t) { return cross(t[1] - t[0], t[2] - t[0]) / 2; }

struct Rectangle {
    Vec2 low{INFINITY, INFINITY}, high{-INFINITY, -INFINITY};

    Rectangle() = default;
    explicit Rectangle(std::span<const Vec2> points) {
        for (const Vec2 point : points) {
            low = min(low, point);
            high = max(high, point);
        }
    }
    Vec2 size() const { return high - low; }
};

/// The lowest and highest x of the part of a triangle with y from `top` to `bottom`. Reversed if there is none.
inline Vec2 extentInBand(FlatTriangle t, float top, float bottom) {
    Vec2 extent{INFINITY, -INFINITY};
    for (size_t i = 0; i < 3; ++i) {
        Vec2 a = t[i], b = t[(i + 1) % 3];
        if (a.y > b.y) std::swap(a, b);
        if (b.y < top || a.y > bottom) continue;
        const float from = a.y < top ? a.x + (b.x - a.x) * ((top - a.y) / (b.y - a.y)) : a.x;
        const float to = b.y > bottom ? a.x + (b.x - a.x) * ((bottom - a.y) / (b.y - a.y)) : b.x;
        extent = {std::min({extent.x, from, to}), std::max({extent.y, from, to})};
    }
    return extent;
}

/// Calls `visit(y, first, last)` for the runs of grid points that are less than `reach` from the triangle along both
/// axes, within `window`. A reach of 1 gives the texels that bilinear lookups inside the triangle can weigh.
template <class Visit>
void forEachRun(FlatTriangle t, float reach, const Rectangle& window, const Visit& visit) {
    const auto after = [](float x, float least) { return int(std::floor(std::max(x, least - 1))) + 1; };
    const auto before = [](float x, float most) { return int(std::ceil(std::min(x, most + 1))) - 1; };
    const Rectangle bounds(t);
    for (int y = after(bounds.low.y - reach, window.low.y); y <= before(bounds.high.y + reach, window.high.y); ++y) {
        const Vec2 extent = extentInBand(t, float(y) - reach, float(y) + reach);
        if (!(extent.x <= extent.y)) continue;
        const int first = after(extent.x - reach, window.low.x), last = before(extent.y + reach, window.high.x);
        if (first <= last) visit(y, first, last);
    }
}

/// The share of the covered points that lie inside more than one triangle, on a grid of `resolution` along the longer
/// side of their bounds. There are three `corners` for each triangle.
float overlappingShare(std::span<const Vec2> corners, int resolution);

}  // namespace bake
