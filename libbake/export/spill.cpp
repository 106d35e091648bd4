#include "bake/export/spill.h"

namespace bake {
namespace {

/// The texels that lie `radius` steps from one, on its face and past that face's edges.
std::vector<CubeTexel> ringAround(const CubeMap& cube, CubeTexel centre, int radius) {
    std::vector<size_t> indices;
    for (int y = -radius; y <= radius; ++y) {
        const int step = std::abs(y) == radius ? 1 : 2 * radius;
        for (int x = -radius; x <= radius; x += step) {
            const Vec3 point = cubePoint({centre.face, centre.x + x, centre.y + y}, cube.size);
            indices.push_back(cube.indexOf(cubeTexelAt(point, cube.size)));
        }
    }
    // Past an edge, two steps may meet the same texel.
    std::ranges::sort(indices);
    indices.erase(std::unique(indices.begin(), indices.end()), indices.end());
    std::vector<CubeTexel> ring;
    ring.reserve(indices.size());
    for (const size_t index : indices) ring.push_back(cube.texelOf(index));
    return ring;
}

void spillTexel(CubeMap& cube, const Grid<float>& solidAngles, CubeTexel centre, int channel, float limit) {
    const auto roomIn = [&](CubeTexel texel) { return std::max(limit - cube.at(texel)[channel], 0.0f); };
    double energy = double(cube.at(centre)[channel] - limit) * solidAngles.at(centre.x, centre.y);
    cube.at(centre)[channel] = limit;
    for (int radius = 1; energy > 0 && radius <= cube.size; ++radius) {
        const std::vector<CubeTexel> ring = ringAround(cube, centre, radius);
        double room = 0;
        for (const CubeTexel texel : ring) room += double(roomIn(texel)) * solidAngles.at(texel.x, texel.y);
        const double filled = energy < room ? energy / room : 1;
        for (const CubeTexel texel : ring) cube.at(texel)[channel] += float(filled) * roomIn(texel);
        energy -= room;
    }
}

}  // namespace

float scaleToSpill(const CubeMap& cube, float limit, double largestShare) {
    // The work grows as the square of the spot's texels.
    constexpr double kMostTexels = 2048;
    const double allowed = std::min(largestShare * double(cube.texels.size()), kMostTexels);
    const auto texelsNeeded = [&](double ceiling) {
        double count = 0;
        for (const Vec3 texel : cube.texels) {
            if (maxComponent(texel) > ceiling) count += maxComponent(texel) / ceiling;
        }
        return count;
    };
    float scale = 1;
    while (texelsNeeded(double(limit) * scale) > allowed) scale *= 2;
    return scale;
}

void spillExcess(CubeMap& cube, float limit) {
    const Grid<float> solidAngles = texelSolidAngles(cube.size);
    for (size_t index = 0; index < cube.texels.size(); ++index) {
        for (int channel = 0; channel < 3; ++channel) {
            if (cube.texels[index][channel] > limit) spillTexel(cube, solidAngles, cube.texelOf(index), channel, limit);
        }
    }
}

}  // namespace bake
