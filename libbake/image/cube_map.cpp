#include "bake/image/cube_map.h"

#include "bake/core/parallel.h"

namespace bake {
namespace {

/// Where a texel lies in a picture.
std::array<int, 2> placeOf(CubeTexel texel, int size, CubeLayout layout) {
    constexpr int kColumns[] = {2, 0, 1, 1, 1, 3}, kRows[] = {1, 1, 0, 2, 1, 1};
    if (layout == CubeLayout::HorizontalStrip) return {texel.face * size + texel.x, texel.y};
    if (layout == CubeLayout::VerticalStrip) return {texel.x, texel.face * size + texel.y};
    if (layout == CubeLayout::VerticalCross && texel.face == 5) return {2 * size - 1 - texel.x, 4 * size - 1 - texel.y};
    return {kColumns[texel.face] * size + texel.x, kRows[texel.face] * size + texel.y};
}

/// The share of old texel `from` that lies in new texel `to`, along one axis, in arbitrary units.
float overlap(int64_t from, int64_t fromSize, int64_t to, int64_t toSize) {
    return float(std::min((from + 1) * toSize, (to + 1) * fromSize) - std::max(from * toSize, to * fromSize));
}

}  // namespace

Grid<float> texelSolidAngles(int size) {
    // The solid angle between a face's centre and (u, v) is atan(u v / sqrt(1 + u² + v²)).
    const int half = (size + 1) / 2;
    Grid<double> corners(half + 1, half + 1);
    for (int y = 0; y <= half; ++y) {
        for (int x = 0; x <= y; ++x) {
            const double u = 2.0 * x / size - 1, v = 2.0 * y / size - 1;
            corners.at(x, y) = std::atan(u * v / std::sqrt(1 + u * u + v * v));
            corners.at(y, x) = corners.at(x, y);
        }
    }
    Grid<float> angles(size, size);
    for (int y = 0; y < half; ++y) {
        for (int x = 0; x < half; ++x) {
            const auto angle =
                float(corners.at(x, y) - corners.at(x + 1, y) - corners.at(x, y + 1) + corners.at(x + 1, y + 1));
            // The four quarters of a face mirror each other.
            for (const int row : {y, size - 1 - y}) {
                for (const int column : {x, size - 1 - x}) angles.at(column, row) = angle;
            }
        }
    }
    return angles;
}

CubeMap resized(const CubeMap& cube, int size) {
    if (size == cube.size) return cube;
    const Grid<float> angles = texelSolidAngles(cube.size);
    CubeMap result(size);
    parallelFor(6 * size_t(size), [&](size_t row) {
        const int face = int(row) / size, y = int(row) % size;
        for (int x = 0; x < size; ++x) {
            std::array<double, 4> sum{};
            for (int v = y * cube.size / size; v * size < (y + 1) * cube.size; ++v) {
                const float height = overlap(v, cube.size, y, size);
                for (int u = x * cube.size / size; u * size < (x + 1) * cube.size; ++u) {
                    const double weight = height * overlap(u, cube.size, x, size) * angles.at(u, v);
                    const Vec3 color = cube.at({face, u, v});
                    sum[0] += color.x * weight;
                    sum[1] += color.y * weight;
                    sum[2] += color.z * weight;
                    sum[3] += weight;
                }
            }
            result.at({face, x, y}) = {float(sum[0] / sum[3]), float(sum[1] / sum[3]), float(sum[2] / sum[3])};
        }
    });
    return result;
}

CubeMap reoriented(const CubeMap& cube, bool mirror, int quarterTurns) {
    CubeMap result(cube.size);
    parallelBlocks(result.texels.size(), 4096, [&](size_t begin, size_t end) {
        for (size_t index = begin; index < end; ++index) {
            Vec3 from = cubePoint(result.texelOf(index), cube.size);
            for (int turn = 0; turn < (quarterTurns & 3); ++turn) from = {-from.z, from.y, from.x};
            if (mirror) from.x = -from.x;
            result.texels[index] = cube.at(cubeTexelAt(from, cube.size));
        }
    });
    return result;
}

std::array<int, 2> cellsOf(CubeLayout layout) {
    constexpr std::array<int, 2> kCells[] = {{4, 3}, {3, 4}, {6, 1}, {1, 6}};
    return kCells[int(layout)];
}

CubeMap cutFaces(const Image& picture, CubeLayout layout) {
    CubeMap cube(picture.width / cellsOf(layout)[0]);
    for (size_t index = 0; index < cube.texels.size(); ++index) {
        const auto [x, y] = placeOf(cube.texelOf(index), cube.size, layout);
        cube.texels[index] = picture.at(x, y);
    }
    return cube;
}

Image layOutFaces(const CubeMap& cube, CubeLayout layout) {
    Image picture(cube.size * cellsOf(layout)[0], cube.size * cellsOf(layout)[1]);
    for (size_t index = 0; index < cube.texels.size(); ++index) {
        const auto [x, y] = placeOf(cube.texelOf(index), cube.size, layout);
        picture.at(x, y) = cube.texels[index];
    }
    return picture;
}

}  // namespace bake
