// Finds the line that a sampled prefilter draws where its tangent frame flips: down the middle of +X.
#pragma once

#include "bake/image/cube_map.h"

namespace bake::test {

/// Wide bands, which a few samples get wrong in a way that depends on their frame.
inline Vec3 seamSky(Vec3 d) { return Vec3::all(1 + 0.9f * std::sin(5 * d.y + 3 * d.z)); }

constexpr double kSeamLimit = 2.5;

/// The jump of the error between the two middle columns of +X, over its jump between other columns. 1 is no seam.
inline double seamStrength(const CubeMap& sampled, const CubeMap& exact) {
    double middle = 0, others = 0;
    for (int x = 1; x < exact.size; ++x) {
        for (int y = 0; y < exact.size; ++y) {
            const auto error = [&](int column) { return sampled.at({0, column, y}).x - exact.at({0, column, y}).x; };
            (x == exact.size / 2 ? middle : others) += std::abs(error(x) - error(x - 1));
        }
    }
    return middle / (others / (exact.size - 2));
}

}  // namespace bake::test
