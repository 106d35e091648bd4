#include "bake/pack/patch_fit.h"

#include <Eigen/Cholesky>

namespace bake {
namespace {

/// Filtering is separable. Along one axis the texels are T = B S, where row i of B has the two weights with which texel
/// i reads the samples S. The samples of least squared error are (B' B)^-1 B' T.
struct Axis {
    int side;
    std::vector<float> texelsFromSamples, samplesFromTexels;  ///< Row by row.

    explicit Axis(int samples) : side(samples) {
        using Matrix = Eigen::Matrix<float, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;
        Matrix weights(kTileSide, side);
        for (int texel = 0; texel < kTileSide; ++texel) {
            const float place = PatchPlace{.side = side}.sampleAt(texel, 0).x - 0.5f;
            for (int sample = 0; sample < side; ++sample)
                weights(texel, sample) = std::max(1 - std::abs(place - float(sample)), 0.0f);
        }
        const Matrix normal = weights.transpose().lazyProduct(weights);
        const Matrix inverse = normal.ldlt().solve(weights.transpose());
        texelsFromSamples.assign(weights.data(), weights.data() + weights.size());
        samplesFromTexels.assign(inverse.data(), inverse.data() + inverse.size());
    }
};

/// Applies a matrix of `to` rows and `from` columns along both axes of a square.
void resample(const std::vector<float>& matrix, size_t from, size_t to, const Vec4* source, Vec4* target) {
    TileValues across{};
    for (size_t row = 0; row < from; ++row) {
        for (size_t column = 0; column < to; ++column) {
            Vec4 sum;
            for (size_t k = 0; k < from; ++k) sum = sum + source[row * from + k] * matrix[column * from + k];
            across[row * to + column] = sum;
        }
    }
    for (size_t row = 0; row < to; ++row) {
        for (size_t column = 0; column < to; ++column) {
            Vec4 sum;
            for (size_t k = 0; k < from; ++k) sum = sum + across[k * to + column] * matrix[row * from + k];
            target[row * to + column] = sum;
        }
    }
}

bool isWithin(const TileValues& fitted, const TileValues& values, const TileMask& matters, const FitTolerance& limit) {
    float sum = 0;
    for (size_t texel = 0; texel < kTexelsInTile; ++texel) {
        if (!matters[texel]) continue;
        const Vec4 miss = fitted[texel] + values[texel] * -1;
        const float error = std::max(maxComponent(abs(miss.xyz())), std::abs(miss.w));
        if (error > limit.most) return false;
        sum += error;
    }
    return sum <= limit.mean * float(matters.count());
}

/// The texels that do not matter take the fit's own values in each further round, and so stop pulling at it.
std::optional<PatchSamples> fitWith(const Axis& axis, TileValues values, const TileMask& matters,
                                    const FitTolerance& tolerance) {
    constexpr int kRoundsWithGaps = 3;
    const auto side = size_t(axis.side);
    PatchSamples patch{axis.side, std::vector<Vec4>(side * side)};
    TileValues fitted;
    for (int round = 0; round < (matters.all() ? 1 : kRoundsWithGaps); ++round) {
        resample(axis.samplesFromTexels, kTileSide, side, values.data(), patch.samples.data());
        resample(axis.texelsFromSamples, side, kTileSide, patch.samples.data(), fitted.data());
        for (size_t texel = 0; texel < kTexelsInTile; ++texel) {
            if (!matters[texel]) values[texel] = fitted[texel];
        }
    }
    if (!isWithin(fitted, values, matters, tolerance)) return {};
    return patch;
}

/// The mean of the known texels beside one, within its square of `reach` texels. Returns whether there are any.
bool takeFromNeighbours(TileValues& values, const TileMask& known, int texel, int reach) {
    constexpr int kSteps[][2] = {{1, 0}, {-1, 0}, {0, 1}, {0, -1}};
    const int x = texel % kTileSide;
    const int y = texel / kTileSide;
    Vec4 sum;
    float count = 0;
    for (const auto& [right, down] : kSteps) {
        const int column = x % reach + right;
        const int row = y % reach + down;
        if (column < 0 || row < 0 || column >= reach || row >= reach) continue;
        const int other = texel + down * kTileSide + right;
        if (!known[size_t(other)]) continue;
        sum = sum + values[size_t(other)];
        ++count;
    }
    if (count > 0) values[size_t(texel)] = sum * (1 / count);
    return count > 0;
}

}  // namespace

void fillTile(TileValues& values, const TileMask& matters) {
    // A block of 4 x 4 is first filled from its own texels, so that it need not hold a colour that it does not show.
    constexpr int kBlockSide = 4;
    TileMask known = matters;
    for (const int reach : {kBlockSide, kTileSide}) {
        TileMask before;
        while (!known.all() && known != before) {
            before = known;
            for (size_t texel = 0; texel < kTexelsInTile; ++texel) {
                if (!before[texel]) known[texel] = takeFromNeighbours(values, before, int(texel), reach);
            }
        }
    }
}

PatchSamples fitPatch(TileValues values, const TileMask& matters, const FitTolerance& tolerance) {
    static const std::array kCoarseAxes{Axis(4), Axis(8)};
    fillTile(values, matters);
    for (const Axis& axis : kCoarseAxes) {
        if (std::optional<PatchSamples> patch = fitWith(axis, values, matters, tolerance)) return std::move(*patch);
    }
    return {kTileSide, {values.begin(), values.end()}};
}

}  // namespace bake
