#include "bake/image/equirect.h"

#include <numbers>

#include "bake/core/parallel.h"

namespace bake {
namespace {

constexpr double kHalfTurn = std::numbers::pi;

/// A place in an equirect, in pixels. Within a row, y is linear in height, so that area is solid angle.
struct Point {
    double x, y;
};

/// Finds how much of each pixel a texel of face +X or +Y covers, as a font rasteriser does: each edge of its outline
/// leaves its signed area in the pixels that it crosses, and a running sum down each column fills the inside.
class Coverage {
public:
    Coverage(const std::vector<double>& rowHeights, int width, int size)
        : heights_(rowHeights), width_(width), height_(int(rowHeights.size()) - 1), size_(size) {}

    int left = 0, top = 0, columns = 0, rows = 0;

    float at(int column, int row) const { return float(std::abs(areas_[size_t(row) * columns + column])); }

    /// Projects the texel's outline. Near the pole a straight edge is a curve here, so it is cut into pieces.
    void outline(CubeTexel texel) {
        const int half = size_ / 2, x = texel.x - half, y = texel.y - half;
        const std::array<std::array<int, 2>, 5> corners{{{x, y}, {x + 1, y}, {x + 1, y + 1}, {x, y + 1}, {x, y}}};
        points_.clear();
        for (size_t i = 0; i < 4; ++i) {
            const auto [u0, v0] = corners[i];
            const auto [u1, v1] = corners[i + 1];
            if (texel.face == 2 && u0 == 0 && v0 == 0) {
                points_.push_back({project(2, 0, 1).x, 0});
                points_.push_back({project(2, 1, 0).x, 0});
                continue;
            }
            const int nearest = std::min(u0 + v0, u1 + v1);
            const int pieces = texel.face == 2 && nearest > 0 && nearest < 32 ? 32 / nearest : 1;
            for (int piece = 0; piece < pieces; ++piece) {
                const double t = double(piece) / pieces;
                points_.push_back(project(texel.face, u0 + (u1 - u0) * t, v0 + (v1 - v0) * t));
            }
        }
    }

    /// Fills in the outline, moved right by `shift` pixels.
    void fill(double shift) {
        Point low = points_[0], high = low;
        for (const Point& p : points_) {
            low = {std::min(low.x, p.x), std::min(low.y, p.y)}, high = {std::max(high.x, p.x), std::max(high.y, p.y)};
        }
        left = int(std::floor(low.x + shift)), top = int(low.y);
        columns = int(std::floor(high.x + shift)) - left + 1, rows = std::min(int(high.y), height_ - 1) - top + 1;
        areas_.assign(size_t(rows + 1) * columns, 0);
        const auto local = [&](Point p) { return Point{p.x + shift - left, p.y - top}; };
        for (size_t i = 0; i < points_.size(); ++i)
            addEdge(local(points_[i]), local(points_[(i + 1) % points_.size()]));
        for (size_t i = columns; i < size_t(rows) * columns; ++i) areas_[i] += areas_[i - columns];
    }

private:
    /// (u, v) is in texels from the face's centre.
    Point project(int face, double u, double v) const {
        const double half = size_ / 2.0, x = face == 0 ? half : u, y = face == 0 ? -v : half, z = face == 0 ? -u : v;
        const double up = y / std::sqrt(x * x + y * y + z * z);
        const int row = std::min(int(std::acos(float(up)) / kPi * float(height_)), height_ - 1);
        return {(0.5 + std::atan2(z, x) / (2 * kHalfTurn)) * width_,
                std::max(0.0, row + (heights_[row] - up) / (heights_[row] - heights_[row + 1]))};
    }

    void addEdge(Point a, Point b) {
        if (a.x == b.x) return;
        const double sign = a.x < b.x ? 1 : -1;
        if (sign < 0) std::swap(a, b);
        const double slope = (b.y - a.y) / (b.x - a.x);
        for (int column = std::max(int(a.x), 0); column < columns && column < b.x; ++column) {
            const double from = std::max(a.x, double(column)), to = std::min(b.x, column + 1.0);
            const double y0 = a.y + (from - a.x) * slope, y1 = a.y + (to - a.x) * slope;
            const double high = std::min(y0, y1), low = std::max(y0, y1);
            const int first = std::clamp(int(high), 0, rows - 1), last = std::clamp(int(low), 0, rows - 1);
            for (int row = first; row <= last; ++row) {
                const double enter = row == first ? high : row, leave = row == last ? low : row + 1;
                const double span = sign * (to - from) * (first == last ? 1 : (leave - enter) / (low - high));
                const double above = (enter + leave) / 2 - row;
                areas_[size_t(row) * columns + column] += span * (1 - above);
                areas_[size_t(row + 1) * columns + column] += span * above;
            }
        }
    }

    const std::vector<double>& heights_;
    int width_, height_, size_;
    std::vector<Point> points_;
    std::vector<double> areas_;
};

std::vector<double> rowHeights(int height) {
    std::vector<double> heights(size_t(height) + 1);
    for (int row = 0; row <= height; ++row) heights[row] = std::cos(kHalfTurn * row / height);
    return heights;
}

/// Rows of the upper half of +X, then of one quadrant of +Y: an eighth of the sphere, from which quarter turns and a
/// flip give the rest. Calls `visit(texel, coverage, left, flipped)` for each of the eight texels that share a shape.
template <class Visit>
void coverRow(int index, int size, const std::vector<double>& heights, int width, double shift, const Visit& visit) {
    Coverage coverage(heights, width, size);
    const int half = size / 2, face = index < half ? 0 : 2;
    for (int x = face == 0 ? 0 : half; x < size; ++x) {
        const CubeTexel texel{face, x, index};
        coverage.outline(texel);
        Vec3 point = cubePoint(texel, size);
        for (int quarter = 0; quarter < 4; ++quarter, point = {-point.z, point.y, point.x}) {
            const bool shared = width % 4 == 0;
            if (quarter == 0 || !shared) coverage.fill(shift + quarter * width / 4.0);
            const int left = (coverage.left + (shared ? quarter * width / 4 : 0)) % width;
            visit(cubeTexelAt(point, size), coverage, left, false);
            visit(cubeTexelAt({point.x, -point.y, point.z}, size), coverage, left, true);
        }
    }
}

/// Calls `visit(x, y, solid angle)` for each pixel under a texel.
template <class Visit>
void forCoveredPixels(const Coverage& coverage, int left, bool flipped, const Image& image,
                      const std::vector<float>& angles, const Visit& visit) {
    for (int row = 0; row < coverage.rows; ++row) {
        const int y = flipped ? image.height - 1 - coverage.top - row : coverage.top + row;
        for (int column = 0, x = left; column < coverage.columns; ++column, x = x + 1 == image.width ? 0 : x + 1) {
            visit(x, y, coverage.at(column, row) * angles[y]);
        }
    }
}

double shiftOf(double turns, int width) { return (turns - std::floor(turns)) * width; }

}  // namespace

std::vector<float> rowSolidAngles(int width, int height) {
    const std::vector<double> heights = rowHeights(height);
    std::vector<float> angles(size_t(height), 0);
    for (int row = 0; row < height; ++row)
        angles[row] = float((heights[row] - heights[row + 1]) * 2 * kHalfTurn / width);
    return angles;
}

CubeMap cubeFromEquirect(const Image& equirect, int size, double turns) {
    const std::vector<double> heights = rowHeights(equirect.height);
    const std::vector<float> angles = rowSolidAngles(equirect.width, equirect.height);
    CubeMap cube(size);
    parallelFor(size_t(size), [&](size_t row) {
        coverRow(int(row), size, heights, equirect.width, shiftOf(turns, equirect.width),
                 [&](CubeTexel texel, const Coverage& coverage, int left, bool flipped) {
                     Vec3 sum;
                     float total = 0;
                     forCoveredPixels(coverage, left, flipped, equirect, angles, [&](int x, int y, float angle) {
                         sum += equirect.at(x, y) * angle, total += angle;
                     });
                     cube.at(texel) = sum / total;
                 });
    });
    return cube;
}

Image equirectFromCube(const CubeMap& cube, int width) {
    // Outlines are straight between corners, which is true enough only of small texels.
    constexpr int kFinest = 128;
    if (cube.size < kFinest || cube.size % 2 != 0) return equirectFromCube(resized(cube, cube.size * 2), width);
    Image equirect(width, width / 2);
    const std::vector<double> heights = rowHeights(equirect.height);
    const std::vector<float> angles = rowSolidAngles(width, equirect.height);
    for (int row = 0; row < cube.size; ++row) {
        coverRow(row, cube.size, heights, width, 0,
                 [&](CubeTexel texel, const Coverage& coverage, int left, bool flipped) {
                     forCoveredPixels(coverage, left, flipped, equirect, angles, [&](int x, int y, float angle) {
                         equirect.at(x, y) += cube.at(texel) * (angle / angles[y]);
                     });
                 });
    }
    return equirect;
}

Image turnedEquirect(const Image& equirect, double turns) {
    const double shift = shiftOf(turns, equirect.width);
    const int whole = int(shift);
    const auto part = float(shift - whole);
    Image turned(equirect.width, equirect.height);
    for (int y = 0; y < equirect.height; ++y) {
        for (int x = 0; x < equirect.width; ++x) {
            turned.at(x, y) = equirect.at((x + whole) % equirect.width, y) * (1 - part) +
                              equirect.at((x + whole + 1) % equirect.width, y) * part;
        }
    }
    return turned;
}

}  // namespace bake
