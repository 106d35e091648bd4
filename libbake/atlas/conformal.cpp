#include "bake/atlas/conformal.h"

#include <Eigen/SparseCholesky>
#include <complex>

namespace bake {
namespace {

using Complex = std::complex<double>;

/// With the triangle laid in the complex plane, a map U is conformal on it if the sum of U times the opposite edge is
/// 0. The edges are divided by the root of the area, with a floor so that a needle cannot stiffen the system.
std::array<Complex, 3> oppositeEdges(Vec3 a, Vec3 b, Vec3 c) {
    const double base = length(b - a), along = dot(c - a, b - a) / base;
    const double height = std::max<double>(length(cross(b - a, c - a)) / base, 1e-3 * std::max(base, std::abs(along)));
    const Complex second(base, 0), third(along, height);
    const double scale = 1 / std::sqrt(base * height);
    return {(third - second) * scale, -third * scale, second * scale};
}

uint32_t farthestFrom(Vec2 from, std::span<const Vec2> points) {
    return uint32_t(std::ranges::max_element(points, {}, [&](Vec2 p) { return dot(p - from, p - from); }) -
                    points.begin());
}

}  // namespace

std::vector<Vec2> conformalMap(std::span<const Vec3> positions, std::span<const Triangle> triangles,
                               std::span<const Vec2> guess) {
    const uint32_t first = farthestFrom(guess[0], guess), second = farthestFrom(guess[first], guess);
    if (first == second) return {};
    const auto pinned = [&](uint32_t vertex) { return vertex == first || vertex == second; };
    const auto known = [&](uint32_t vertex) { return Complex(guess[vertex].x, guess[vertex].y); };
    const auto count = Eigen::Index(positions.size());
    std::vector<Eigen::Triplet<Complex>> terms;
    Eigen::VectorXcd target = Eigen::VectorXcd::Zero(count);
    for (const uint32_t pin : {first, second}) {
        terms.emplace_back(pin, pin, 1);
        target[pin] = known(pin);
    }
    for (const Triangle& t : triangles) {
        const std::array<Complex, 3> edges = oppositeEdges(positions[t[0]], positions[t[1]], positions[t[2]]);
        for (size_t i = 0; i < 3; ++i) {
            if (pinned(t[i])) continue;
            for (size_t j = 0; j < 3; ++j) {
                const Complex term = std::conj(edges[i]) * edges[j];
                if (pinned(t[j])) target[t[i]] -= term * known(t[j]);
                if (!pinned(t[j]) && t[i] >= t[j]) terms.emplace_back(t[i], t[j], term);
            }
        }
    }
    Eigen::SparseMatrix<Complex> matrix(count, count);
    matrix.setFromTriplets(terms.begin(), terms.end());
    const Eigen::SimplicialLDLT<Eigen::SparseMatrix<Complex>> solver(matrix);
    if (solver.info() != Eigen::Success) return {};
    const Eigen::VectorXcd solution = solver.solve(target);
    if (!solution.allFinite()) return {};
    std::vector<Vec2> flat(positions.size());
    for (Eigen::Index i = 0; i < count; ++i) flat[size_t(i)] = {float(solution[i].real()), float(solution[i].imag())};
    return flat;
}

}  // namespace bake
