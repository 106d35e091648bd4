#include "bake/atlas/chart.h"

namespace bake {
namespace {

/// Andrew's monotone chain.
std::vector<Vec2> convexHull(std::vector<Vec2> points) {
    std::ranges::sort(points, {}, [](Vec2 p) { return std::pair(p.x, p.y); });
    std::vector<Vec2> hull;
    for (int pass = 0; pass < 2; ++pass) {
        const size_t start = hull.size();
        for (const Vec2 point : points) {
            while (hull.size() >= start + 2 && cross(hull.back() - hull[hull.size() - 2], point - hull.back()) <= 0)
                hull.pop_back();
            hull.push_back(point);
        }
        hull.pop_back();
        // The lower half runs from left to right, and the upper half back.
        std::ranges::reverse(points);
    }
    return hull;
}

Vec2 turned(Vec2 point, Vec2 axis) { return {dot(axis, point), cross(axis, point)}; }

/// One side of the smallest rectangle lies along an edge of the hull.
Vec2 tightestAxis(const std::vector<Vec2>& hull) {
    Vec2 best{1, 0};
    float least = INFINITY;
    std::vector<Vec2> points(hull.size());
    for (size_t i = 0; i < hull.size(); i += 1 + hull.size() / 128) {
        const Vec2 edge = hull[(i + 1) % hull.size()] - hull[i], axis = edge / length(edge);
        if (!std::isfinite(axis.x + axis.y)) continue;
        std::ranges::transform(hull, points.begin(), [&](Vec2 point) { return turned(point, axis); });
        const Vec2 size = Rectangle(points).size();
        // The perimeter settles ties, as between a right triangle's legs and its hypotenuse.
        const float cost = size.x * size.y + 0.01f * square(size.x + size.y);
        if (cost < least) {
            least = cost;
            best = axis;
        }
    }
    return best;
}

}  // namespace

double flatArea(std::span<const Vec2> corners) {
    double area = 0;
    for (size_t triangle = 0; triangle < corners.size() / 3; ++triangle)
        area += std::abs(signedArea(triangleAt(corners, triangle)));
    return area;
}

void settle(Chart& chart, double area) {
    const double present = flatArea(chart.corners);
    const Vec2 axis = tightestAxis(convexHull(chart.corners)) * float(present > 0 ? std::sqrt(area / present) : 0);
    for (Vec2& corner : chart.corners) corner = turned(corner, axis);
    const Vec2 low = Rectangle(chart.corners).low;
    for (Vec2& corner : chart.corners) corner = corner - low;
}

}  // namespace bake
