// The module's vector code. Each lane sums in list order, so the result does not depend on the vector's width.
#pragma once

#include <span>

#include "bake/ibl/light_tree.h"

namespace bake {

constexpr int kKernelTileSide = 8, kTileSamples = kKernelTileSide * kKernelTileSide;

/// A vector or a colour for each texel of a tile.
struct alignas(64) TileVectors {
    std::array<float, kTileSamples> x, y, z;

    Vec3 operator[](int lane) const { return {x[lane], y[lane], z[lane]}; }
    void set(int lane, Vec3 v) {
        x[lane] = v.x;
        y[lane] = v.y;
        z[lane] = v.z;
    }
};

/// Sets `sums` to the nodes' energy, weighted about each of the unit vectors.
void convolveGgx(std::span<const SkyNode> nodes, float alpha, const TileVectors& directions, TileVectors& sums);

/// Each texel as a parallelogram: the unit vector to its centre, and its two sides.
struct TileTexels {
    TileVectors centres, across, down;
};

/// One direction in each texel, and the share of the texel that it stands for.
struct TileSamples {
    TileVectors directions;
    std::array<float, kTileSamples> shares;
};

struct alignas(64) TileWeights : std::array<float, kTileSamples> {};

// The next two weigh by max(cosine, 0) / (chord² + 4 alpha² / (1 - alpha²))², which is GGX but for a constant factor.
// `alpha` is under 1.

/// Sets `sums` to the mean, over each texel, of the nodes' weighted energy. Every node is some texels away.
void convolveGgxOverTexels(std::span<const SkyNode> nodes, float alpha, const TileTexels& texels, TileVectors& sums);

/// Sets `weights[i]` to the solid angle of leaf i times its mean weight over each texel's samples.
void weighGgx(std::span<const SkyNode> leaves, float alpha, std::span<const TileSamples> samples,
              std::span<TileWeights> weights);

/// Adds each `radiances[i]` times `weights[i]` to `sums`.
void addWeighted(std::span<const Vec3> radiances, std::span<const TileWeights> weights, TileVectors& sums);

/// (1 - cosine) ^ exponent, at even steps from a little under the horizon to where it no longer counts.
struct CharlieTable {
    explicit CharlieTable(float power);

    float exponent, firstCosine, lastCosine;
    std::vector<float> falloff;
};

/// Each sum is the mean over a texel, whose directions have `texelVariance` along one axis.
void convolveCharlie(std::span<const SkyNode> nodes, const CharlieTable& table, float texelVariance,
                     const TileVectors& directions, TileVectors& sums);

/// Points on the unit square for integrating GGX: a share of the cap's height, a turn's cosine, and a weight.
struct CapSamples {
    std::vector<float> depth, cosine, weight;  ///< A multiple of 16 long.
};

/// The integrals of f cos with weights (1 - Fc) and Fc, where Fc = (1 - v.h)^5.
Vec2 integrateGgx(float nDotV, float alpha, const CapSamples& samples);

}  // namespace bake
