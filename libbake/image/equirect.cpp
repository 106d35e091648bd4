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

    /// A pixel under the texel.
    struct Share {
        int x, y;     ///< x may be past the picture's right side.
        float angle;  ///< The solid angle that it has in common with the texel.
    };

    std::vector<Share> shares;
    float solidAngle = 0;  ///< The sum of the shares'.

    /// Projects the corners of a row of texels, from column `first` on. The row before it may share half of them.
    void startRow(int face, int first, int row) {
        const auto projectLine = [&](int line, std::vector<Point>& corners) {
            const int half = size_ / 2;
            corners.resize(size_t(size_) + 1);
            for (int x = first; x <= size_; ++x) corners[x] = project(face, x - half, line - half);
        };
        if (face == face_ && row == row_ + 1) {
            std::swap(upper_, lower_);
        } else {
            projectLine(row, upper_);
        }
        projectLine(row + 1, lower_);
        face_ = face;
        row_ = row;
    }

    /// Takes the outline of a texel of that row. Near the pole a straight edge is a curve here, so it is cut into
    /// pieces.
    void outline(int column) {
        const int half = size_ / 2, x = column - half, y = row_ - half;
        const std::array<std::array<int, 2>, 5> corners{{{x, y}, {x + 1, y}, {x + 1, y + 1}, {x, y + 1}, {x, y}}};
        const std::array projected{upper_[column], upper_[column + 1], lower_[column + 1], lower_[column]};
        points_.clear();
        for (size_t i = 0; i < 4; ++i) {
            const auto [u0, v0] = corners[i];
            const auto [u1, v1] = corners[i + 1];
            // The pole is a whole line of the picture, so a corner there becomes an edge along the top.
            if (face_ == 2 && u0 == 0 && v0 == 0) {
                points_.push_back({project(2, 0, 1).x, 0});
                points_.push_back({project(2, 1, 0).x, 0});
                continue;
            }
            points_.push_back(projected[i]);
            // An edge bends in inverse proportion to its distance from the pole, in texels.
            constexpr int kPiecesBesidePole = 32;
            const int nearest = std::min(u0 + v0, u1 + v1);
            const bool curved = face_ == 2 && nearest > 0 && nearest < kPiecesBesidePole;
            const int pieces = curved ? kPiecesBesidePole / nearest : 1;
            for (int piece = 1; piece < pieces; ++piece) {
                const double t = double(piece) / pieces;
                points_.push_back(project(face_, u0 + (u1 - u0) * t, v0 + (v1 - v0) * t));
            }
        }
    }

    /// Sets the shares from the outline, moved right by `shift` pixels. `angles` has a pixel's solid angle in each row.
    void fill(double shift, const std::vector<float>& angles) {
        Point low = points_[0], high = low;
        for (const Point& p : points_) {
            low = {std::min(low.x, p.x), std::min(low.y, p.y)};
            high = {std::max(high.x, p.x), std::max(high.y, p.y)};
        }
        // Neither a place nor the shift is negative, so these round down.
        const int left = int(low.x + shift), top = int(low.y);
        columns_ = int(high.x + shift) - left + 1;
        rows_ = std::min(int(high.y), height_ - 1) - top + 1;
        areas_.assign(size_t(rows_ + 1) * columns_, 0);
        const auto local = [&](Point p) { return Point{p.x + shift - left, p.y - top}; };
        for (size_t i = 0; i + 1 < points_.size(); ++i) addEdge(local(points_[i]), local(points_[i + 1]));
        addEdge(local(points_.back()), local(points_.front()));

        shares.resize(size_t(rows_) * columns_);
        float total = 0;
        for (int row = 0; row < rows_; ++row) {
            for (int column = 0; column < columns_; ++column) {
                const size_t i = size_t(row) * columns_ + column;
                areas_[i + columns_] += areas_[i];
                shares[i] = {left + column, top + row, float(std::abs(areas_[i])) * angles[top + row]};
                total += shares[i].angle;
            }
        }
        solidAngle = total;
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

    /// Cuts the edge at the sides of the pixels. Each piece gives its pixel the area below the piece, and the pixel
    /// under
    /// that the rest of the piece's width, which the running sum carries down. The outline's far side takes it away
    /// again.
    void addEdge(Point a, Point b) {
        if (a.x == b.x) return;
        const double sign = a.x < b.x ? 1 : -1;
        if (sign < 0) std::swap(a, b);
        const double slope = (b.y - a.y) / (b.x - a.x);
        const int end = std::min(columns_, int(std::ceil(b.x)));
        for (int column = std::max(int(a.x), 0); column < end; ++column) {
            const double from = std::max(a.x, double(column)), to = std::min(b.x, column + 1.0);
            const double y0 = a.y + (from - a.x) * slope, y1 = a.y + (to - a.x) * slope;
            const double high = std::min(y0, y1), low = std::max(y0, y1);
            const int first = std::clamp(int(high), 0, rows_ - 1), last = std::clamp(int(low), 0, rows_ - 1);
            for (int row = first; row <= last; ++row) {
                const double enter = row == first ? high : row, leave = row == last ? low : row + 1;
                const double span = sign * (to - from) * (first == last ? 1 : (leave - enter) / (low - high));
                const double above = (enter + leave) / 2 - row;
                areas_[size_t(row) * columns_ + column] += span * (1 - above);
                areas_[size_t(row + 1) * columns_ + column] += span * above;
            }
        }
    }

    const std::vector<double>& heights_;
    int width_, height_, size_;
    int face_ = -1, row_ = 0;
    std::vector<Point> upper_, lower_;  ///< The corners of that row.
    std::vector<Point> points_;
    int columns_ = 0, rows_ = 0;
    std::vector<double> areas_;
};

std::vector<double> rowHeights(int height) {
    std::vector<double> heights(size_t(height) + 1);
    for (int row = 0; row <= height; ++row) heights[row] = std::cos(kHalfTurn * row / height);
    return heights;
}

/// The texel that a quarter turn about +Y makes of one on a side or on top.
CubeTexel quarterTurned(CubeTexel texel, int size) {
    constexpr int kNextFace[] = {4, 5, 2, 3, 1, 0};
    return texel.face == 2 ? CubeTexel{2, size - 1 - texel.y, texel.x}
                           : CubeTexel{kNextFace[texel.face], texel.x, texel.y};
}

/// Its mirror image in the equator.
CubeTexel flipped(CubeTexel texel, int size) { return {texel.face == 2 ? 3 : texel.face, texel.x, size - 1 - texel.y}; }

/// Covers rows [begin, end) of these: the upper half of +X, then one quadrant of +Y. They are an eighth of the sphere,
/// from which quarter turns and a flip give the rest. Calls `visit(texel, coverage, right)` for the four texels of the
/// upper half of the sphere that share each shape. The coverage is still to be moved by `right` pixels.
template <class Visit>
void coverRows(int begin, int end, int size, const std::vector<double>& heights, const std::vector<float>& angles,
               int width, double shift, const Visit& visit) {
    Coverage coverage(heights, width, size);
    const bool shared = width % 4 == 0;
    for (int row = begin; row < end; ++row) {
        const int face = row < size / 2 ? 0 : 2, first = face == 0 ? 0 : size / 2;
        coverage.startRow(face, first, row);
        for (int column = first; column < size; ++column) {
            coverage.outline(column);
            CubeTexel texel{face, column, row};
            for (int quarter = 0; quarter < 4; ++quarter) {
                if (quarter == 0 || !shared) coverage.fill(shift + quarter * width / 4.0, angles);
                visit(texel, coverage, shared ? quarter * width / 4 : 0);
                texel = quarterTurned(texel, size);
            }
        }
    }
}

/// A column of a picture that goes round. No column is more than three widths along, or a few pixels if it is tiny.
int wrapped(int x, int width) {
    while (x >= width) x -= width;
    return x;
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
    CubeMap cube;
    cube.size = size;
    cube.texels = zerosInParallel<Vec3>(6 * size_t(size) * size_t(size));
    const auto average = [&](CubeTexel texel, const Coverage& coverage, int right) {
        Vec3 above, below;
        for (const auto& [column, y, angle] : coverage.shares) {
            const int x = wrapped(column + right, equirect.width);
            above += equirect.at(x, y) * angle;
            below += equirect.at(x, equirect.height - 1 - y) * angle;
        }
        cube.at(texel) = above / coverage.solidAngle;
        cube.at(flipped(texel, size)) = below / coverage.solidAngle;
    };
    // Rows of one block share their corners.
    constexpr size_t kRowsInBlock = 4;
    parallelBlocks(size_t(size), kRowsInBlock, [&](size_t begin, size_t end) {
        coverRows(int(begin), int(end), size, heights, angles, equirect.width, shiftOf(turns, equirect.width), average);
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
    coverRows(0, cube.size, cube.size, heights, angles, width, 0,
              [&](CubeTexel texel, const Coverage& coverage, int right) {
                  const Vec3 above = cube.at(texel), below = cube.at(flipped(texel, cube.size));
                  for (const auto& [column, y, angle] : coverage.shares) {
                      const int x = wrapped(column + right, width);
                      equirect.at(x, y) += above * (angle / angles[y]);
                      equirect.at(x, equirect.height - 1 - y) += below * (angle / angles[y]);
                  }
              });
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
