#include "bake/ibl/tree_filter.h"

#include <bit>
#include <optional>

#include "bake/core/parallel.h"
#include "bake/ibl/kernels.h"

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

/// Calls `visit(texel, sum)` with the tree's energy, weighted by the lobe, for each texel of a cubemap of `size` that
/// lies in the first `side` rows and columns of the first `faces`.
template <class Visit>
void sumAtCentres(const LightTree& tree, const Lobe& lobe, int size, int faces, int side, const Visit& visit) {
    const std::optional<CharlieTable> charlie =
        lobe.kind == LobeKind::Charlie ? std::optional(CharlieTable(lobe.exponent())) : std::nullopt;
    const int tiles = side / kKernelTileSide;
    parallelBlocks(size_t(faces) * size_t(tiles) * size_t(tiles), 2, [&](size_t begin, size_t end) {
        std::vector<SkyNode> nodes;
        nodes.reserve(2048);
        Tile tile;
        for (size_t index = begin; index < end; ++index) {
            const CubeTexel place{int(index) / tiles / tiles, int(index) % tiles, int(index) / tiles % tiles};
            const auto texelAt = [&](int i) {
                return CubeTexel{place.face, place.x * kKernelTileSide + i % kKernelTileSide,
                                 place.y * kKernelTileSide + i / kKernelTileSide};
            };
            const Vec3 centre = cubeDirection(place, size / kKernelTileSide);
            float chord2 = 0;
            for (int i = 0; i < kTileSamples; ++i) {
                const Vec3 direction = cubeDirection(texelAt(i), size);
                tile.x[i] = direction.x, tile.y[i] = direction.y, tile.z[i] = direction.z;
                chord2 = std::max(chord2, dot(direction - centre, direction - centre));
            }
            tree.cut(lobe, centre, 2 * std::asin(std::sqrt(chord2) / 2), nodes);
            charlie ? convolveCharlie(nodes, *charlie, texelVariance(centre, size), tile)
                    : convolveGgx(nodes, lobe.alpha(), tile);
            for (int i = 0; i < kTileSamples; ++i) visit(texelAt(i), Vec3{tile.red[i], tile.green[i], tile.blue[i]});
        }
    });
}

}  // namespace

// The sum of the weights comes from a white sky: the source's nodes lean toward their light, which would misplace their
// solid angles. By symmetry a quarter of one face gives it all, and a constant sky stays constant.
CubeMap TreeFilter::blurAtCentres(const Lobe& lobe, int size) const {
    Grid<float> totals(size / 2, size / 2);
    sumAtCentres(white_, lobe, size, 1, size / 2,
                 [&](CubeTexel texel, Vec3 sum) { totals.at(texel.x, texel.y) = sum.x; });
    CubeMap result(size);
    sumAtCentres(tree_, lobe, size, 6, size, [&](CubeTexel texel, Vec3 sum) {
        result.at(texel) =
            sum / totals.at(std::min(texel.x, size - 1 - texel.x), std::min(texel.y, size - 1 - texel.y));
    });
    return result;
}

CubeMap TreeFilter::apply(const Lobe& lobe, int size) const {
    // A lobe narrower than a source texel cannot be summed texel by texel. Its tail falls as alpha² / angle⁴, so a
    // wider lobe with the weight (alpha / its alpha)² has the same tail, and the rest stays in the texel it came from.
    const float narrowest = 0.39f * 2 / float(source_.size);
    if (lobe.kind == LobeKind::Charlie || lobe.alpha() >= narrowest) {
        CubeMap centres = blurAtCentres(lobe, gridSizeFor(lobe, size, source_.size));
        return centres.size == size && lobe.kind == LobeKind::Ggx ? texelMeans(centres) : resized(centres, size);
    }
    CubeMap blurred = blurAtCentres({LobeKind::Ggx, std::sqrt(narrowest)}, source_.size);
    const float share = square(lobe.alpha() / narrowest);
    for (size_t i = 0; i < blurred.texels.size(); ++i)
        blurred.texels[i] = mix(source_.texels[i], blurred.texels[i], share);
    return resized(blurred, size);
}

}  // namespace bake
