#include "bake/occlusion/vertex_fit.h"

#include <Eigen/IterativeLinearSolvers>

#include "bake/atlas/weld.h"
#include "bake/core/parallel.h"

namespace bake {
namespace {

using Matrix = Eigen::SparseMatrix<float, Eigen::RowMajor>;
using Vector = Eigen::VectorXf;

/// An edge's penalty weighs as much as this many samples, so it matters where samples are few and noisy.
constexpr float kSmoothness = 0.06f;
constexpr size_t kBlock = 1024;

Eigen::Vector3f weightsOf(const FitSample& sample) {
    return {1 - sample.barycentrics.x - sample.barycentrics.y, sample.barycentrics.x, sample.barycentrics.y};
}

/// The range of ambient occlusion that a vertex's cone can be made to give: by its scale, and when that is used up, by
/// opening a little further.
class Adjustable {
public:
    Adjustable(const VisibilityCone& cone, Vec3 normal) : cone_(cone), normal_(normal) {}

    float most() const { return at(widest()); }

    VisibilityCone giving(float occlusion) const {
        const float unscaled = at(cone_.aperture);
        if (occlusion <= unscaled) return {cone_.axis, cone_.aperture, unscaled > 0 ? occlusion / unscaled : 0};
        float low = cone_.aperture, high = widest();
        for (int step = 0; step < 7; ++step) (at((low + high) / 2) < occlusion ? low : high) = (low + high) / 2;
        return {cone_.axis, high, 1};
    }

private:
    float widest() const { return std::min(cone_.aperture + 0.45f, 1.0f); }
    float at(float aperture) const { return ambientOcclusion({cone_.axis, aperture, 1}, normal_); }

    VisibilityCone cone_;
    Vec3 normal_;
};

class Fit {
public:
    Fit(const ProxyMesh& mesh, const FitSamples& samples)
        : mesh_(mesh), samples_(samples), count_(Eigen::Index(mesh.positions.size())) {
        double total = 0;
        for (const float area : mesh.areas) total += area;
        for (size_t t = 0; t < mesh.areas.size(); ++t) {
            weights_.push_back(std::max(
                float(mesh.areas[t] / total * double(samples.samples.size()) / double(samples.of(t).size())), 1e-12f));
        }
        buildPenalty();
        matrix_ = penalty_;
        const auto masses = bySample<Eigen::Matrix3f>([](size_t, const FitSample& sample) -> Eigen::Matrix3f {
            return weightsOf(sample) * weightsOf(sample).transpose();
        });
        for (size_t t = 0; t < masses.size(); ++t) {
            for (int i = 0; i < 9; ++i)
                matrix_.coeffRef(mesh.triangles[t][i / 3], mesh.triangles[t][i % 3]) += masses[t](i / 3, i % 3);
        }
    }

    std::vector<VisibilityMoments> solveMoments() const {
        const auto targets = project<5>([](size_t, const FitSample& sample) {
            const VisibilityMoments& m = sample.moments;
            return Eigen::Matrix<float, 1, 5>(m.blocked, m.lean.x, m.lean.y, m.lean.z, 1);
        });
        const Vector mass = targets.col(4).cwiseMax(1e-30f);
        // A slight pull toward the mean of the samples around a vertex settles one whose samples lie in a line.
        constexpr float kPull = 1e-3f;
        Matrix matrix = matrix_;
        matrix.diagonal() += kPull * mass;
        const Vector scale = matrix.diagonal().cwiseSqrt().cwiseInverse();
        for (Eigen::Index row = 0; row < count_; ++row) {
            for (Matrix::InnerIterator entry(matrix, row); entry; ++entry)
                entry.valueRef() *= scale[row] * scale[entry.col()];
        }
        Eigen::MatrixX4f solved(count_, 4);
        parallelFor(4, [&](size_t index) {
            const auto column = Eigen::Index(index);
            Eigen::ConjugateGradient<Matrix, Eigen::Lower | Eigen::Upper, Eigen::IdentityPreconditioner> solver(matrix);
            solver.setTolerance(3e-4f).setMaxIterations(60);
            const Vector target = targets.col(column).cwiseProduct(scale) * (1 + kPull);
            const Vector guess = targets.col(column).cwiseQuotient(mass).cwiseQuotient(scale);
            solved.col(column) = Vector(solver.solveWithGuess(target, guess)).cwiseProduct(scale);
        });
        std::vector<VisibilityMoments> moments;
        for (Eigen::Index v = 0; v < count_; ++v)
            moments.push_back({solved(v, 0), {solved(v, 1), solved(v, 2), solved(v, 3)}});
        return moments;
    }

    /// The unknown at each vertex is its own ambient occlusion. In that unknown the formula's Jacobian is close to the
    /// barycentric weights, so every Gauss-Newton step can use the matrix of the linear fit.
    void refine(std::vector<VisibilityCone>& cones) const {
        std::vector<Adjustable> adjustable;
        Vector occlusions(count_), most(count_);
        for (size_t v = 0; v < cones.size(); ++v) {
            most[Eigen::Index(v)] = adjustable.emplace_back(cones[v], mesh_.normals[v]).most();
            occlusions[Eigen::Index(v)] = ambientOcclusion(cones[v], mesh_.normals[v]);
        }
        const Vector diagonal = matrix_.diagonal();
        for (int step = 0; step < 3; ++step) {
            Vector targets = project<1>([&](size_t t, const FitSample& sample) {
                const auto& [a, b, c] = mesh_.triangles[t];
                const Vec2 at = sample.barycentrics;
                const Vec3 normal = normalize(interpolate(mesh_.normals, mesh_.triangles[t], at));
                const VisibilityCone cone{normalize(interpolate(cones[a].axis, cones[b].axis, cones[c].axis, at)),
                                          interpolate(cones[a].aperture, cones[b].aperture, cones[c].aperture, at),
                                          interpolate(cones[a].scale, cones[b].scale, cones[c].scale, at)};
                return Eigen::Matrix<float, 1, 1>(occlusionOf(sample.moments, normal) - ambientOcclusion(cone, normal));
            });
            targets -= penalty_ * occlusions;
            // Projected Gauss-Seidel, which keeps each vertex within what its cone can give.
            Vector change = Vector::Zero(count_);
            for (int sweep = 0; sweep < 5; ++sweep) {
                for (Eigen::Index v = 0; v < count_; ++v) {
                    const float wanted =
                        diagonal[v] > 0 ? change[v] + (targets[v] - matrix_.row(v).dot(change)) / diagonal[v] : 0;
                    change[v] = std::clamp(occlusions[v] + wanted, 0.0f, most[v]) - occlusions[v];
                }
            }
            occlusions += change;
            parallelBlocks(cones.size(), kBlock, [&](size_t begin, size_t end) {
                for (size_t v = begin; v < end; ++v)
                    cones[v] = adjustable[v].giving(std::max(occlusions[Eigen::Index(v)], 0.0f));
            });
        }
    }

private:
    /// For each triangle, the weighted sum of `term` over its samples.
    template <class Sum, class Term>
    std::vector<Sum> bySample(const Term& term) const {
        std::vector<Sum> sums(mesh_.triangles.size(), Sum::Zero());
        parallelBlocks(sums.size(), kBlock, [&](size_t begin, size_t end) {
            for (size_t t = begin; t < end; ++t) {
                for (const FitSample& sample : samples_.of(t))
                    sums[t] += term(t, sample) * (weights_[t] * sample.trust);
            }
        });
        return sums;
    }

    /// The right-hand sides of the normal equations, for a row of values at each sample.
    template <int Columns, class Values>
    Eigen::Matrix<float, Eigen::Dynamic, Columns> project(const Values& values) const {
        using Block = Eigen::Matrix<float, 3, Columns>;
        const auto blocks = bySample<Block>(
            [&](size_t t, const FitSample& sample) -> Block { return weightsOf(sample) * values(t, sample); });
        Eigen::Matrix<float, Eigen::Dynamic, Columns> targets =
            Eigen::Matrix<float, Eigen::Dynamic, Columns>::Zero(count_, Columns);
        for (size_t t = 0; t < blocks.size(); ++t) {
            for (int i = 0; i < 3; ++i) targets.row(mesh_.triangles[t][i]) += blocks[t].row(i);
        }
        return targets;
    }

    /// The slope across an edge on each side is (apex - its foot on the edge) / height. Their sum is the jump.
    void addEdgePenalty(uint32_t edge, uint32_t other, std::vector<Eigen::Triplet<float>>& terms) const {
        const std::span<const Triangle> triangles = mesh_.triangles;
        const std::array vertices{vertexAt(triangles, edge), vertexAt(triangles, nextCorner(edge)),
                                  vertexAt(triangles, nextCorner(nextCorner(edge))),
                                  vertexAt(triangles, nextCorner(nextCorner(other)))};
        const Vec3 from = mesh_.positions[vertices[0]], span = mesh_.positions[vertices[1]] - from;
        const float smaller = std::min(mesh_.areas[edge / 3], mesh_.areas[other / 3]);
        Eigen::Vector4f row = Eigen::Vector4f::Zero();
        for (int side = 0; side < 2; ++side) {
            const float foot = dot(mesh_.positions[vertices[2 + side]] - from, span) / dot(span, span);
            const float slope = smaller / mesh_.areas[(side == 0 ? edge : other) / 3];
            row[0] -= slope * (1 - foot), row[1] -= slope * foot, row[2 + side] = slope;
        }
        const float weight = kSmoothness * std::min(weights_[edge / 3], weights_[other / 3]) * 4 / row.squaredNorm();
        for (int i = 0; i < 16; ++i)
            terms.emplace_back(vertices[i / 4], vertices[i % 4], weight * row[i / 4] * row[i % 4]);
    }

    void buildPenalty() {
        std::vector<Eigen::Triplet<float>> terms;
        terms.reserve(size_t(count_) + 27 * mesh_.triangles.size());
        for (Eigen::Index v = 0; v < count_; ++v) terms.emplace_back(v, v, 0);
        forEachSharedEdge(mesh_.triangles, [&](std::span<const uint32_t> edges) {
            if (edges.size() == 2) return addEdgePenalty(edges[0], edges[1], terms);
            const uint32_t a = vertexAt(mesh_.triangles, edges[0]), b = vertexAt(mesh_.triangles, nextCorner(edges[0]));
            terms.emplace_back(a, b, 0), terms.emplace_back(b, a, 0);
        });
        penalty_.resize(count_, count_);
        penalty_.setFromTriplets(terms.begin(), terms.end());
    }

    const ProxyMesh& mesh_;
    const FitSamples& samples_;
    Eigen::Index count_;
    std::vector<float> weights_;  ///< Of one sample in each triangle: the area that it stands for, over the mean.
    Matrix penalty_, matrix_;     ///< The second adds the samples' terms to the first.
};

}  // namespace

std::vector<VisibilityCone> fitVertexCones(const ProxyMesh& mesh, const FitSamples& samples) {
    const Fit fit(mesh, samples);
    std::vector<VisibilityCone> cones;
    for (const VisibilityMoments& moments : fit.solveMoments())
        cones.push_back(fitCone(moments, mesh.normals[cones.size()]));
    fit.refine(cones);
    return cones;
}

}  // namespace bake
