#include "bake/ibl/tree_filter.h"

#include <bit>

#include "bake/core/parallel.h"
#include "bake/ibl/narrow_filter.h"
#include "bake/ibl/sky_division.h"

namespace bake {
namespace {

/// The side of the grid of directions at which the blur is evaluated: close enough to resolve the lobe, and no finer
/// than the source.
int gridSizeFor(const Lobe& lobe, int size, int sourceSize) {
    const int resolving = int(std::bit_ceil(unsigned(std::min(2 / lobe.width(), float(sourceSize)))));
    // Charlie is at its steepest where the horizon cuts it off, so a sun's ring has an edge however rough it is.
    const int least = lobe.kind == LobeKind::Charlie ? std::clamp(4 * size, 32, 128) : 32;
    return std::min(std::max({resolving, size, least}), sourceSize);
}

/// A smooth function's mean over a texel is its value at the centre plus a 24th of its second differences.
CubeMap texelMeans(const CubeMap& centres) {
    const int size = centres.size;
    CubeMap means(size);
    parallelFor(6 * size_t(size), [&](size_t row) {
        const int face = int(row) / size, y = int(row) % size, v = std::clamp(y, 1, size - 2);
        const auto at = [&](int column, int line) { return centres.at({face, column, line}); };
        for (int x = 0; x < size; ++x) {
            const int u = std::clamp(x, 1, size - 2);
            const Vec3 bend = at(u - 1, y) + at(u + 1, y) - at(u, y) * 2 + at(x, v - 1) + at(x, v + 1) - at(x, v) * 2;
            means.at({face, x, y}) = max(at(x, y) + bend / 24, at(x, y) * 0.5f);
        }
    });
    return means;
}

/// Of the directions in a texel, along one axis: a twelfth of its solid angle.
float texelVariance(Vec3 direction, int size) {
    return square(2 / float(size)) * std::pow(maxComponent(abs(direction)), 3.0f) / 12;
}

TileVectors directionsOf(CubeTexel tile, int size) {
    TileVectors directions;
    for (int lane = 0; lane < kTileSamples; ++lane) directions.set(lane, cubeDirection(texelOfTile(tile, lane), size));
    return directions;
}

// For both lobes, the sum of the weights comes from a white sky: the source's nodes lean toward their light,
// which would misplace their solid angles. A constant sky then stays constant.

/// Sets the texels of `tile`, and of each tile that a symmetry makes of it, to the blur at their centres.
void ggxAtAlikeTiles(const LightTree& sky, const LightTree& white, float alpha, CubeTexel tile, CubeMap& result) {
    // This keeps the kink at the horizon sharp, which matters more the wider the lobe.
    const float largestSide = std::clamp(0.03f / alpha, 0.13f, 0.26f);
    const TileVectors directions = directionsOf(tile, result.size);
    const SkyDivision division(white, {alpha, largestSide, white.leafSize() / 2}, directions);
    const std::span<const CubeTexel> near = division.near();
    std::vector<SkyNode> whiteNodes(division.whiteNodes().begin(), division.whiteNodes().end());
    for (const CubeTexel leaf : near) whiteNodes.push_back(white.node(leaf, white.leafSize()));
    const std::span<const SkyNode> whiteLeaves = std::span(whiteNodes).last(near.size());
    TileVectors totals;
    convolveGgx(whiteNodes, alpha, directions, totals);

    // A small mip has only three shapes of tile, which are too few to share among threads.
    constexpr size_t kTilesInTask = 12;
    const std::span<const CubeSymmetry> symmetries = symmetriesOf(tile);
    parallelBlocks(symmetries.size(), kTilesInTask, [&](size_t begin, size_t end) {
        std::vector<SkyNode> nodes;
        std::vector<Vec3> radiances(near.size());
        TileVectors sums;
        for (const CubeSymmetry& symmetry : symmetries.subspan(begin, end - begin)) {
            division.gatherFar(sky, symmetry, nodes);
            gather(sky.leaves(), near, symmetry, radiances.data());
            for (size_t i = 0; i < near.size(); ++i) {
                const SkyNode& leaf = whiteLeaves[i];
                nodes.push_back({symmetry(leaf.direction), leaf.solidAngle, radiances[i] * leaf.solidAngle});
            }
            convolveGgx(nodes, alpha, moved(directions, symmetry), sums);
            storeTile(sums, totals, tile, symmetry, result);
        }
    });
}

CubeMap ggxAtCentres(const LightTree& sky, const LightTree& white, float alpha, int size) {
    const std::vector<CubeTexel> unlike = unlikeTiles(size);
    CubeMap result(size);
    parallelFor(unlike.size(), [&](size_t index) { ggxAtAlikeTiles(sky, white, alpha, unlike[index], result); });
    return result;
}

/// Calls `visit(texel, sum)` with the tree's energy, weighted by Charlie, for each texel of a cubemap of `size` that
/// lies in the first `side` rows and columns of the first `faces`.
template <class Visit>
void sumCharlie(const LightTree& tree, const CharlieTable& table, int size, int faces, int side, const Visit& visit) {
    const int tiles = side / kKernelTileSide;
    parallelBlocks(size_t(faces) * size_t(tiles) * size_t(tiles), 2, [&](size_t begin, size_t end) {
        std::vector<SkyNode> nodes;
        nodes.reserve(2048);
        TileVectors sums;
        for (size_t index = begin; index < end; ++index) {
            const CubeTexel tile{int(index) / tiles / tiles, int(index) % tiles, int(index) / tiles % tiles};
            const TileVectors directions = directionsOf(tile, size);
            const Vec3 centre = cubeDirection(tile, size / kKernelTileSide);
            float chord2 = 0;
            for (int lane = 0; lane < kTileSamples; ++lane)
                chord2 = std::max(chord2, dot(directions[lane] - centre, directions[lane] - centre));
            tree.cutForCharlie(table.exponent, centre, 2 * std::asin(std::sqrt(chord2) / 2), nodes);
            convolveCharlie(nodes, table, texelVariance(centre, size), directions, sums);
            for (int lane = 0; lane < kTileSamples; ++lane) visit(texelOfTile(tile, lane), sums[lane]);
        }
    });
}

CubeMap charlieAtCentres(const LightTree& sky, const LightTree& white, float exponent, int size) {
    const CharlieTable table(exponent);
    // By symmetry a quarter of one face gives all the totals.
    Grid<float> totals(size / 2, size / 2);
    sumCharlie(white, table, size, 1, size / 2,
               [&](CubeTexel texel, Vec3 sum) { totals.at(texel.x, texel.y) = sum.x; });
    CubeMap result(size);
    sumCharlie(sky, table, size, 6, size, [&](CubeTexel texel, Vec3 sum) {
        result.at(texel) =
            sum / totals.at(std::min(texel.x, size - 1 - texel.x), std::min(texel.y, size - 1 - texel.y));
    });
    return result;
}

}  // namespace

CubeMap TreeFilter::blur(const Lobe& lobe, int size) const {
    const NarrowGrids grids{size, gridSizeFor(lobe, size, source_.size)};
    if (lobe.kind == LobeKind::Charlie)
        return resized(charlieAtCentres(tree_, white_, lobe.exponent(), grids.samples), size);
    if (suitsNarrowBlur(grids, source_.size)) return blurNarrowly(tree_, white_, lobe.alpha(), grids);
    const CubeMap centres = ggxAtCentres(tree_, white_, lobe.alpha(), grids.samples);
    return centres.size == size ? texelMeans(centres) : resized(centres, size);
}

CubeMap TreeFilter::apply(const Lobe& lobe, int size) const {
    // A lobe narrower than a source texel cannot be summed texel by texel. Its tail falls as alpha² / angle⁴, so a
    // wider lobe with the weight (alpha / its alpha)² has the same tail, and the rest stays in the texel it came from.
    const float narrowest = 0.39f * 2 / float(source_.size);
    if (lobe.kind == LobeKind::Charlie || lobe.alpha() >= narrowest) return blur(lobe, size);
    CubeMap blurred = size < source_.size ? blur({LobeKind::Ggx, std::sqrt(narrowest)}, size)
                                          : resized(ggxAtCentres(tree_, white_, narrowest, source_.size), size);
    const CubeMap sharp = resized(source_, size);
    const float share = square(lobe.alpha() / narrowest);
    for (size_t i = 0; i < blurred.texels.size(); ++i)
        blurred.texels[i] = mix(sharp.texels[i], blurred.texels[i], share);
    return blurred;
}

}  // namespace bake
