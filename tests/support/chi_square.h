// Pearson's test of a sampler against the density that it claims. It is seeded, so a result never changes.
#pragma once

#include <functional>
#include <iosfwd>
#include <optional>
#include <span>
#include <string>

#include "bake/core/sampling.h"

namespace bake::test {

/// Use it as CHECK(chiSquare(...)); a failure prints the reason.
struct ChiSquare {
    /// A right sampler fails one seed in this many. A wrong one soon has a chance far below it.
    static constexpr double kSignificance = 1e-4;

    double statistic = 0;
    int freedom = 0;
    double chance = 0;  ///< Of a statistic at least this large, if the density is right.
    std::string fault;  ///< What rules the sampler out whatever the statistic is; empty for nothing.

    explicit operator bool() const { return fault.empty() && chance > kSignificance; }
};

std::ostream& operator<<(std::ostream& stream, const ChiSquare& result);

/// Counts against their expected values, which have the same sum. Cells that expect few are pooled.
ChiSquare chiSquare(std::span<const double> observed, std::span<const double> expected);

/// `draw` returns an index into `chances`.
ChiSquare chiSquareOfChoices(const std::function<size_t(Random&)>& draw, std::span<const double> chances,
                             int samples = 20000);

struct ChiSquareGrid {
    int samples = 20000;
    int rows = 12, columns = 16;
    /// The density is integrated over a cell with at least this many points a side, and more where it changes fast.
    int points = 4;
    uint64_t seed = 1;
};

/// Points of the unit square against a density over its area. A draw may give nothing: the density then integrates to
/// less than 1, and the share of such draws is tested too.
ChiSquare chiSquareOnSquare(const std::function<std::optional<Vec2>(Random&)>& draw,
                            const std::function<double(Vec2)>& density, const ChiSquareGrid& grid = {});

/// The directions within an angle of an axis. A narrow lobe or a small light needs a cap that it fills well.
struct Cap {
    Vec3 axis{0, 0, 1};
    float minCosine = -1;
};

/// Unit vectors against a density over solid angle. The grid's rows are rings of equal area about the cap's axis.
/// Draws that give nothing, or that leave the cap, are counted together against what the density leaves over.
ChiSquare chiSquareOnSphere(const std::function<std::optional<Vec3>(Random&)>& draw,
                            const std::function<double(Vec3)>& density, const ChiSquareGrid& grid = {},
                            const Cap& cap = {});

}  // namespace bake::test
