// A texel T with samples n, each of which has the share w(n) of its solid angle, holds
//
//     sum over leaves l of W(T, l) L(l)  /  sum over leaves l of W(T, l),    W(T, l) = solidAngle(l) sum w(n) K(n.l).
//
// Near T the lobe K changes from one sample to the next, so W is summed as it is written. It depends only on shapes, so
// one table of W serves all 48 tiles that the cube's symmetries make of one, and a leaf then costs three products.
//
// From a few texels away K is smooth across T. There the tree's nodes stand for the leaves, and one evaluation at T's
// centre, corrected for the spread of both the node and the texel, stands for all the samples. Which leaves are near
// and which nodes are far is also decided by shapes alone, once for the 48 tiles.
#include "bake/ibl/narrow_filter.h"

#include "bake/core/parallel.h"
#include "bake/ibl/sky_division.h"

namespace bake {
namespace {

/// The weights of this many leaves fill 32 kB, and stay in the first cache while every tile uses them.
constexpr size_t kLeavesAtOnce = 128;

/// The shapes of a tile's texels.
struct TileShape {
    std::vector<TileSamples> samples;  ///< Each has one sample of every texel.
    TileTexels texels;
};

TileShape shapeOf(CubeTexel tile, const LightTree& white, NarrowGrids grids) {
    const int steps = grids.samples / grids.size;
    // The variance of evenly spaced points, over that of the interval that they divide.
    const float narrowing = std::sqrt(1 - 1 / float(steps * steps));
    TileShape shape{std::vector<TileSamples>(size_t(steps) * size_t(steps))};
    for (int lane = 0; lane < kTileSamples; ++lane) {
        const CubeTexel texel = texelOfTile(tile, lane);
        const SkyNode whole = white.node(texel, grids.size);
        for (int i = 0; i < steps * steps; ++i) {
            const SkyNode part =
                white.node({texel.face, texel.x * steps + i % steps, texel.y * steps + i / steps}, grids.samples);
            shape.samples[i].directions.set(lane, part.direction);
            shape.samples[i].shares[lane] = part.solidAngle / whole.solidAngle;
        }
        const auto at = [&](float u, float v) { return normalize(cubePoint(texel, grids.size, {u, v})); };
        shape.texels.centres.set(lane, whole.direction);
        shape.texels.across.set(lane, (at(1, 0.5f) - at(0, 0.5f)) * narrowing);
        shape.texels.down.set(lane, (at(0.5f, 1) - at(0.5f, 0)) * narrowing);
    }
    return shape;
}

TileTexels moved(const TileTexels& texels, const CubeSymmetry& symmetry) {
    return {moved(texels.centres, symmetry), moved(texels.across, symmetry), moved(texels.down, symmetry)};
}

/// Blurs one tile, and each tile that a symmetry makes of it.
class AlikeTiles {
public:
    AlikeTiles(CubeTexel tile, const LightTree& sky, const LightTree& white, float alpha, NarrowGrids grids)
        : tile_(tile),
          sky_(sky),
          white_(white),
          alpha_(alpha),
          shape_(shapeOf(tile, white, grids)),
          // No far node is smaller than the tile's texels, so one that is far enough for its size is so for theirs.
          // Next to none of a narrow lobe's weight is at the horizon, so a node may be of any size there.
          division_(white, {.alpha = alpha, .finestSize = grids.size}, shape_.texels.centres),
          symmetries_(symmetriesOf(tile)),
          sums_(symmetries_.size()) {}

    void blurInto(CubeMap& result) {
        sumFar();
        const std::span<const CubeTexel> near = division_.near();
        for (size_t first = 0; first < near.size(); first += kLeavesAtOnce)
            addNear(near.subspan(first, std::min(kLeavesAtOnce, near.size() - first)));
        for (size_t i = 0; i < symmetries_.size(); ++i) storeTile(sums_[i], totals_, tile_, symmetries_[i], result);
    }

private:
    void sumFar() {
        convolveGgxOverTexels(division_.whiteNodes(), alpha_, shape_.texels, totals_);
        std::vector<SkyNode> nodes;
        for (size_t i = 0; i < symmetries_.size(); ++i) {
            division_.gatherFar(sky_, symmetries_[i], nodes);
            convolveGgxOverTexels(nodes, alpha_, moved(shape_.texels, symmetries_[i]), sums_[i]);
        }
    }

    void addNear(std::span<const CubeTexel> texels) {
        std::vector<SkyNode> leaves(texels.size());
        for (size_t i = 0; i < texels.size(); ++i) leaves[i] = white_.node(texels[i], white_.leafSize());
        std::array<TileWeights, kLeavesAtOnce> weights;
        weighGgx(leaves, alpha_, shape_.samples, weights);
        std::vector<Vec3> radiances(texels.size(), Vec3::all(1));
        addWeighted(radiances, weights, totals_);
        for (size_t i = 0; i < symmetries_.size(); ++i) {
            gather(sky_.leaves(), texels, symmetries_[i], radiances.data());
            addWeighted(radiances, weights, sums_[i]);
        }
    }

    CubeTexel tile_;
    const LightTree &sky_, &white_;
    float alpha_;
    TileShape shape_;
    SkyDivision division_;
    std::span<const CubeSymmetry> symmetries_;
    std::vector<TileVectors> sums_;  ///< For each symmetry.
    TileVectors totals_;             ///< Of the weights, which are the same for all.
};

}  // namespace

bool suitsNarrowBlur(NarrowGrids grids, int sourceSize) {
    // A larger texel is too curved for one centre and one spread.
    constexpr int kLeastSize = 32;
    // Near leaves are never merged, so they must be few: for each texel, and for each sample.
    constexpr int kMostLeavesAcrossTexel = 16, kMostLeavesAcrossSample = 2;
    return grids.size >= kLeastSize && grids.samples > grids.size &&
           sourceSize <= std::min(kMostLeavesAcrossTexel * grids.size, kMostLeavesAcrossSample * grids.samples);
}

CubeMap blurNarrowly(const LightTree& sky, const LightTree& white, float alpha, NarrowGrids grids) {
    const std::vector<CubeTexel> unlike = unlikeTiles(grids.size);
    CubeMap result(grids.size);
    parallelFor(unlike.size(),
                [&](size_t index) { AlikeTiles(unlike[index], sky, white, alpha, grids).blurInto(result); });
    return result;
}

}  // namespace bake
