#include "bake/occlusion/vertex_fit.h"

#include <Eigen/IterativeLinearSolvers>

#include "bake/core/parallel.h"
#include "bake/occlusion/cone_refinement.h"

namespace bake {
namespace {

using Matrix = Eigen::SparseMatrix<float, Eigen::RowMajor>;
using Vector = Eigen::VectorXf;

/// The weight of a vertex that no triangle uses.
constexpr float kLeastMass = 1e-30f;
/// That of a sample on a speck beside a vast surface, which must not round to 0 in the products below.
constexpr float kLeastWeight = 1e-12f;
constexpr size_t kBlock = 1024;

Eigen::Vector3f weightsOf(const FitSample& sample) {
    return {1 - sample.barycentrics.x - sample.barycentrics.y, sample.barycentrics.x, sample.barycentrics.y};
}

/// m1 / pi.
Vec3 firstMoment(const VisibilityMoments& moments, Vec3 normal) {
    return normal * saturate(1 - moments.blocked) + moments.lean;
}

/// `fitted` is the vertex's solution, and `around` the mean of the samples near it.
///
/// At a dark vertex the fitted first moment is a small difference of large ones, and may point anywhere. A shader
/// interpolates unit axes, so that would turn the axes of all its triangles. Adding the mean steadies it.
VisibilityCone steadiedCone(const VisibilityMoments& fitted, const VisibilityMoments& around, Vec3 normal) {
    VisibilityCone cone = fitCone(fitted, normal);
    cone.axis = normalize(firstMoment(fitted, normal) + firstMoment(around, normal), normal);
    return cone;
}

/// Finds, for each of the four moments, the values x at the vertices that make this least:
///
///     the sum over samples of w (b . x - m)²  +  x' P x
///
/// b is a sample's three barycentric weights, m what it traced, w its area times its trust, and P the penalty on jumps
/// of the gradient. The normal equations are (P + sum of w b b') x = sum of w b m, with one matrix for all four.
class Fit {
public:
    Fit(const ProxyMesh& mesh, const FitSamples& samples)
        : mesh_(mesh), samples_(samples), count_(Eigen::Index(mesh.positions.size())) {
        double total = 0;
        for (const float area : mesh.areas) total += area;
        for (size_t t = 0; t < mesh.areas.size(); ++t) {
            const double weight = mesh.areas[t] / total * double(samples.samples.size()) / double(samples.of(t).size());
            weights_.push_back(std::max(float(weight), kLeastWeight));
        }
        penalty_ = buildGradientPenalty(mesh, weights_);
        matrix_ = Eigen::Map<const Matrix>(count_, count_, Eigen::Index(penalty_.values.size()), penalty_.starts.data(),
                                           penalty_.columns.data(), penalty_.values.data());
        const auto masses = bySample<Eigen::Matrix3f>([](const FitSample& sample) -> Eigen::Matrix3f {
            return weightsOf(sample) * weightsOf(sample).transpose();
        });
        for (size_t t = 0; t < masses.size(); ++t) {
            for (int i = 0; i < 9; ++i)
                matrix_.coeffRef(mesh.triangles[t][i / 3], mesh.triangles[t][i % 3]) += masses[t](i / 3, i % 3);
        }
    }

    std::vector<VisibilityCone> solve() const {
        const Sums sums = project([](const FitSample& sample) {
            const VisibilityMoments& m = sample.moments;
            return Eigen::Matrix<float, 1, kSums>(m.blocked, m.lean.x, m.lean.y, m.lean.z, 1);
        });
        const Vector mass = sums.col(4).cwiseMax(kLeastMass);
        const Eigen::MatrixX4f solved = solveMoments(sums, mass);
        std::vector<VisibilityCone> cones(mesh_.positions.size());
        parallelBlocks(cones.size(), kBlock, [&](size_t begin, size_t end) {
            for (auto v = Eigen::Index(begin); v < Eigen::Index(end); ++v) {
                const VisibilityMoments fitted{solved(v, 0), {solved(v, 1), solved(v, 2), solved(v, 3)}};
                const VisibilityMoments around{sums(v, 0) / mass[v],
                                               Vec3{sums(v, 1), sums(v, 2), sums(v, 3)} / mass[v]};
                cones[v] = steadiedCone(fitted, around, mesh_.normals[v]);
            }
        });
        refineCones(mesh_, samples_, {weights_, {mass.data(), cones.size()}, penalty_}, cones);
        return cones;
    }

private:
    /// For each vertex, the weighted sums of the four moments and of 1.
    static constexpr int kSums = 5;
    using Sums = Eigen::Matrix<float, Eigen::Dynamic, kSums>;

    Eigen::MatrixX4f solveMoments(const Sums& targets, const Vector& mass) const {
        // A slight pull toward the mean of the samples around a vertex settles one whose samples lie in a line.
        constexpr float kPull = 1e-3f;
        // A tenth of a step of the 8 bits that a cone is stored in. The cap bounds the time on a badly shaped mesh.
        constexpr float kTolerance = 3e-4f;
        constexpr int kMostIterations = 60;
        Matrix matrix = matrix_;
        matrix.diagonal() += kPull * mass;
        // Scaling both sides to a diagonal of 1 makes the tolerance mean the same for small triangles and large.
        const Vector scale = matrix.diagonal().cwiseSqrt().cwiseInverse();
        for (Eigen::Index row = 0; row < count_; ++row) {
            for (Matrix::InnerIterator entry(matrix, row); entry; ++entry)
                entry.valueRef() *= scale[row] * scale[entry.col()];
        }
        Eigen::MatrixX4f solved(count_, 4);
        parallelFor(4, [&](size_t index) {
            const auto column = Eigen::Index(index);
            Eigen::ConjugateGradient<Matrix, Eigen::Lower | Eigen::Upper, Eigen::IdentityPreconditioner> solver(matrix);
            solver.setTolerance(kTolerance);
            solver.setMaxIterations(kMostIterations);
            const Vector target = targets.col(column).cwiseProduct(scale) * (1 + kPull);
            const Vector guess = targets.col(column).cwiseQuotient(mass).cwiseQuotient(scale);
            solved.col(column) = Vector(solver.solveWithGuess(target, guess)).cwiseProduct(scale);
        });
        return solved;
    }

    /// For each triangle, the weighted sum of `term` over its samples.
    template <class Sum, class Term>
    std::vector<Sum> bySample(const Term& term) const {
        std::vector<Sum> sums(mesh_.triangles.size(), Sum::Zero());
        parallelBlocks(sums.size(), kBlock, [&](size_t begin, size_t end) {
            for (size_t t = begin; t < end; ++t) {
                for (const FitSample& sample : samples_.of(t)) sums[t] += term(sample) * (weights_[t] * sample.trust);
            }
        });
        return sums;
    }

    /// The right-hand sides of the normal equations, for a row of values at each sample.
    template <class Values>
    Sums project(const Values& values) const {
        using Block = Eigen::Matrix<float, 3, kSums>;
        const auto blocks =
            bySample<Block>([&](const FitSample& sample) -> Block { return weightsOf(sample) * values(sample); });
        Sums targets = Sums::Zero(count_, kSums);
        for (size_t t = 0; t < blocks.size(); ++t) {
            for (int i = 0; i < 3; ++i) targets.row(mesh_.triangles[t][i]) += blocks[t].row(i);
        }
        return targets;
    }

    const ProxyMesh& mesh_;
    const FitSamples& samples_;
    Eigen::Index count_;
    std::vector<float> weights_;  ///< Of one sample in each triangle: the area that it stands for, over the mean.
    GradientPenalty penalty_;
    Matrix matrix_;  ///< The penalty plus the samples' terms.
};

}  // namespace

std::vector<VisibilityCone> fitVertexCones(const ProxyMesh& mesh, const FitSamples& samples) {
    return Fit(mesh, samples).solve();
}

}  // namespace bake
