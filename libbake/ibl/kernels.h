// The module's vector code. Each lane sums in list order, so the result does not depend on the vector's width.
#pragma once

#include <span>

#include "bake/ibl/light_tree.h"

namespace bake {

constexpr int kKernelTileSide = 8, kTileSamples = kKernelTileSide * kKernelTileSide;

/// The unit vectors of a tile of output, and the weighted sum of the nodes' energy about each.
struct alignas(64) Tile {
    std::array<float, kTileSamples> x, y, z, red, green, blue;
};

void convolveGgx(std::span<const SkyNode> nodes, float alpha, Tile& tile);

/// (1 - cosine) ^ exponent, at even steps from a little under the horizon to where it no longer counts.
struct CharlieTable {
    explicit CharlieTable(float power);

    float exponent, firstCosine, lastCosine;
    std::vector<float> falloff;
};

/// Each sum is the mean over a texel, whose directions have `texelVariance` along one axis.
void convolveCharlie(std::span<const SkyNode> nodes, const CharlieTable& table, float texelVariance, Tile& tile);

/// Points on the unit square for integrating GGX: a share of the cap's height, a turn's cosine, and a weight.
struct CapSamples {
    std::vector<float> depth, cosine, weight;  ///< A multiple of 16 long.
};

/// The integrals of f cos with weights (1 - Fc) and Fc, where Fc = (1 - v.h)^5.
Vec2 integrateGgx(float nDotV, float alpha, const CapSamples& samples);

}  // namespace bake
