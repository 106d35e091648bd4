#include "support/chi_square.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <ostream>
#include <vector>

namespace bake::test {
namespace {

/// Below this, a cell's count is too far from normal for Pearson's statistic.
constexpr double kLeastExpected = 10;
/// What quadrature may leave a density's integral off by.
constexpr double kIntegralTolerance = 0.005;

/// The upper tail of the chi-square distribution, Q(freedom / 2, statistic / 2). It starts from Q(1/2, x) = erfc(sqrt
/// x) or Q(0, x) = 0, and climbs by Q(a + 1, x) = Q(a, x) + x^a e^-x / Gamma(a + 1).
double upperTail(double statistic, int freedom) {
    if (statistic <= 0) return 1;
    const double x = statistic / 2;
    double tail = freedom % 2 == 1 ? std::erfc(std::sqrt(x)) : 0;
    for (int twice = freedom % 2; twice < freedom; twice += 2) {
        const double a = twice / 2.0;
        tail += std::exp(a * std::log(x) - x - std::lgamma(a + 1));
    }
    return tail;
}

/// The integral over one cell. The points are a lattice, whose rows and columns all differ, so that an edge along an
/// axis is found as well as any other.
double integrate(const std::function<double(Vec2)>& density, Vec2 corner, Vec2 size, uint32_t points) {
    double sum = 0;
    for (uint32_t i = 0; i < points; ++i) {
        const Vec2 u = latticePoint(i, points);
        sum += density({corner.x + u.x * size.x, corner.y + u.y * size.y});
    }
    return sum * size.x * size.y / points;
}

/// A cell's expected count, refined until it is steady to well within the count's own noise.
double expectedIn(const std::function<double(Vec2)>& density, Vec2 corner, Vec2 size, const ChiSquareGrid& grid) {
    constexpr int kMostRefinements = 5;
    constexpr double kShareOfNoise = 0.05;
    auto points = uint32_t(grid.points * grid.points);
    double count = grid.samples * integrate(density, corner, size, points);
    for (int refinement = 0; refinement < kMostRefinements; ++refinement) {
        points *= 4;
        const double finer = grid.samples * integrate(density, corner, size, points);
        const bool steady = std::abs(finer - count) <= kShareOfNoise * std::sqrt(finer);
        count = finer;
        if (steady) break;
    }
    return count;
}

}  // namespace

std::ostream& operator<<(std::ostream& stream, const ChiSquare& result) {
    if (!result.fault.empty()) return stream << result.fault;
    return stream << "chi-square " << result.statistic << " with " << result.freedom << " degrees of freedom, chance "
                  << result.chance;
}

ChiSquare chiSquare(std::span<const double> observed, std::span<const double> expected) {
    if (observed.size() != expected.size()) return {.fault = "the counts differ in number"};
    if (!std::ranges::all_of(expected, [](double count) { return count >= 0 && std::isfinite(count); }))
        return {.fault = "the density is negative or not finite"};
    const double total = std::accumulate(observed.begin(), observed.end(), 0.0);
    const double expectedTotal = std::accumulate(expected.begin(), expected.end(), 0.0);
    if (std::abs(expectedTotal - total) > kIntegralTolerance * total)
        return {.fault = "the density integrates to " + std::to_string(expectedTotal / total)};

    ChiSquare result{.freedom = -1};
    double pooledObserved = 0;
    double pooledExpected = 0;
    for (size_t cell = 0; cell < observed.size(); ++cell) {
        if (expected[cell] < kLeastExpected) {
            pooledObserved += observed[cell];
            pooledExpected += expected[cell];
        } else {
            result.statistic += std::pow(observed[cell] - expected[cell], 2) / expected[cell];
            ++result.freedom;
        }
    }
    // The pool may itself expect next to nothing. With a floor under its variance, a stray that rounding put over an
    // edge passes, and a few dozen do not.
    if (pooledObserved > 0 || pooledExpected > 0) {
        result.statistic += std::pow(pooledObserved - pooledExpected, 2) / std::max(pooledExpected, kLeastExpected);
        ++result.freedom;
    }
    if (result.freedom < 1) return {.fault = "everything falls into one cell, so nothing is tested"};
    result.chance = upperTail(result.statistic, result.freedom);
    return result;
}

ChiSquare chiSquareOfChoices(const std::function<size_t(Random&)>& draw, std::span<const double> chances, int samples) {
    Random random(1);
    std::vector<double> observed(chances.size());
    for (int i = 0; i < samples; ++i) {
        const size_t choice = draw(random);
        if (choice >= chances.size() || chances[choice] == 0)
            return {.fault = "choice " + std::to_string(choice) + " has no chance, but was drawn"};
        ++observed[choice];
    }
    std::vector<double> expected;
    for (const double chance : chances) expected.push_back(chance * samples);
    return chiSquare(observed, expected);
}

ChiSquare chiSquareOnSquare(const std::function<std::optional<Vec2>(Random&)>& draw,
                            const std::function<double(Vec2)>& density, const ChiSquareGrid& grid) {
    // The last cell is for the draws that give nothing.
    std::vector<double> observed(size_t(grid.rows) * size_t(grid.columns) + 1);
    Random random(grid.seed);
    for (int i = 0; i < grid.samples; ++i) {
        const std::optional<Vec2> point = draw(random);
        if (!point) {
            ++observed.back();
            continue;
        }
        if (!(point->x >= 0 && point->x <= 1 && point->y >= 0 && point->y <= 1))
            return {.fault = "a sample is out of range, or not finite"};
        const int row = std::min(int(point->x * float(grid.rows)), grid.rows - 1);
        const int column = std::min(int(point->y * float(grid.columns)), grid.columns - 1);
        ++observed[size_t(row) * size_t(grid.columns) + size_t(column)];
    }

    const Vec2 size{1 / float(grid.rows), 1 / float(grid.columns)};
    std::vector<double> expected;
    for (int row = 0; row < grid.rows; ++row) {
        for (int column = 0; column < grid.columns; ++column)
            expected.push_back(expectedIn(density, {float(row) * size.x, float(column) * size.y}, size, grid));
    }
    // If every draw gave something, the density has to integrate to 1, and chiSquare() checks that it does.
    const double leftOver = grid.samples - std::accumulate(expected.begin(), expected.end(), 0.0);
    expected.push_back(observed.back() > 0 ? std::max(leftOver, 0.0) : 0);
    return chiSquare(observed, expected);
}

// By Archimedes' theorem, height and turn map a cap to a rectangle and keep areas in proportion.
ChiSquare chiSquareOnSphere(const std::function<std::optional<Vec3>(Random&)>& draw,
                            const std::function<double(Vec3)>& density, const ChiSquareGrid& grid, const Cap& cap) {
    const Frame frame = Frame::around(cap.axis);
    const float height = 1 - cap.minCosine;
    const auto drawOnSquare = [&](Random& random) -> std::optional<Vec2> {
        const std::optional<Vec3> direction = draw(random);
        if (!direction) return {};
        if (!(std::abs(length(*direction) - 1) < 1e-3f)) return Vec2{NAN, NAN};
        const Vec3 local = frame.toLocal(*direction);
        if (std::max(local.z, -1.0f) < cap.minCosine) return {};
        const float turn = std::atan2(local.y, local.x) / (2 * kPi);
        return Vec2{saturate((1 - local.z) / height), turn < 0 ? turn + 1 : turn};
    };
    const auto densityOnSquare = [&](Vec2 point) {
        const float z = 1 - point.x * height;
        const float ring = std::sqrt(saturate(1 - z * z));
        const float angle = 2 * kPi * point.y;
        return 2 * kPi * height * density(frame.toWorld({ring * std::cos(angle), ring * std::sin(angle), z}));
    };
    return chiSquareOnSquare(drawOnSquare, densityOnSquare, grid);
}

}  // namespace bake::test
