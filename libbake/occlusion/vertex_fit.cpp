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
/// Buried samples count only where there is nothing else.
constexpr float kBuriedWeight = 1e-3f;
constexpr size_t kBlock = 1024;

Vec3 weightsOf(const FitSample& sample) {
    return {1 - sample.barycentrics.x - sample.barycentrics.y, sample.barycentrics.x, sample.barycentrics.y};
}

/// One triangle's part of normal equations with `Columns` right-hand sides.
template <int Columns>
struct Block {
    Eigen::Matrix3f matrix = Eigen::Matrix3f::Zero();
    Eigen::Matrix<float, 3, Columns> targets = Eigen::Matrix<float, 3, Columns>::Zero();

    void add(Vec3 slopes, const Eigen::Matrix<float, 1, Columns>& target, float weight) {
        const Eigen::Vector3f row(slopes.x, slopes.y, slopes.z);
        matrix.noalias() += weight * row * row.transpose(), targets.noalias() += weight * row * target;
    }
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
    }

    std::vector<VisibilityMoments> solveMoments() const {
        Matrix matrix = penalty_;
        const auto targets = accumulate<4>(matrix, [](size_t, const FitSample& sample, float weight, Block<4>& block) {
            const VisibilityMoments& m = sample.visibility.moments;
            block.add(weightsOf(sample), {m.blocked, m.lean.x, m.lean.y, m.lean.z}, weight);
        });
        // The penalty's rows sum to 0, so dividing by row sums gives each vertex the mean of the samples around it.
        const Vector mass = ((matrix - penalty_) * Vector::Ones(count_)).cwiseMax(1e-30f);
        // A slight pull toward that mean settles vertices whose samples happen to lie in a line.
        constexpr float kPull = 1e-3f;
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
            const Vector target = targets.col(column).cwiseProduct(scale) * (1 + kPull),
                         guess = targets.col(column).cwiseQuotient(mass).cwiseQuotient(scale);
            solved.col(column) = Vector(solver.solveWithGuess(target, guess)).cwiseProduct(scale);
        });
        std::vector<VisibilityMoments> moments;
        for (Eigen::Index v = 0; v < count_; ++v)
            moments.push_back({solved(v, 0), {solved(v, 1), solved(v, 2), solved(v, 3)}});
        return moments;
    }

    /// Each vertex has one unknown, its level. Up to 1 that is the scale; beyond, the aperture opens a little further.
    void refine(std::vector<VisibilityCone>& cones) const {
        constexpr float kMostOpening = 0.3f, kDamping = 0.02f;
        const std::vector<VisibilityCone> start = cones;
        Vector levels(count_), occlusions(count_), slopes(count_);
        for (size_t v = 0; v < cones.size(); ++v) levels[Eigen::Index(v)] = cones[v].scale;
        for (int step = 0; step < 3; ++step) {
            const auto opening = [&](size_t v) { return levels[Eigen::Index(v)] >= 1 && start[v].aperture < 1; };
            for (size_t v = 0; v < cones.size(); ++v) {
                const Response response = responseOf(cones[v], mesh_.normals[v]);
                occlusions[Eigen::Index(v)] = response.occlusion,
                slopes[Eigen::Index(v)] = opening(v) ? response.byAperture : response.byScale;
            }
            Matrix matrix = penalty_;
            for (Eigen::Index row = 0; row < count_; ++row) {
                for (Matrix::InnerIterator entry(matrix, row); entry; ++entry)
                    entry.valueRef() *= slopes[row] * slopes[entry.col()];
            }
            Vector targets =
                accumulate<1>(matrix, [&](size_t t, const FitSample& sample, float weight, Block<1>& block) {
                    const auto& [a, b, c] = mesh_.triangles[t];
                    const Vec2 at = sample.barycentrics;
                    const Vec3 normal = normalize(interpolate(mesh_.normals, mesh_.triangles[t], at));
                    const Response response =
                        responseOf({normalize(interpolate(cones[a].axis, cones[b].axis, cones[c].axis, at)),
                                    interpolate(cones[a].aperture, cones[b].aperture, cones[c].aperture, at),
                                    interpolate(cones[a].scale, cones[b].scale, cones[c].scale, at)},
                                   normal);
                    const auto slope = [&](uint32_t v) { return opening(v) ? response.byAperture : response.byScale; };
                    block.add(
                        weightsOf(sample) * Vec3{slope(a), slope(b), slope(c)},
                        Eigen::Matrix<float, 1, 1>(occlusionOf(sample.visibility.moments, normal) - response.occlusion),
                        weight);
                });
            targets -= slopes.cwiseProduct(penalty_ * occlusions);

            // Projected Gauss-Seidel.
            Vector change = Vector::Zero(count_);
            const Vector diagonal = matrix.diagonal();
            for (int sweep = 0; sweep < 6; ++sweep) {
                for (Eigen::Index v = 0; v < count_; ++v) {
                    if (!(diagonal[v] > 0)) continue;
                    const float residual = targets[v] - matrix.row(v).dot(change) - kDamping * diagonal[v] * change[v];
                    const float top = 1 + std::min(kMostOpening, 1 - start[size_t(v)].aperture);
                    change[v] = std::clamp(change[v] + residual / ((1 + kDamping) * diagonal[v]),
                                           -std::min(levels[v], 0.4f), top - std::min(levels[v], top));
                }
            }
            levels += change;
            for (size_t v = 0; v < cones.size(); ++v) {
                cones[v].scale = saturate(levels[Eigen::Index(v)]);
                cones[v].aperture = start[v].aperture + std::max(levels[Eigen::Index(v)] - 1, 0.0f);
            }
        }
    }

private:
    struct Response {
        float occlusion, byAperture, byScale;
    };

    /// ambientOcclusion() and its derivatives.
    static Response responseOf(const VisibilityCone& cone, Vec3 normal) {
        const float cosine = saturate(dot(cone.axis, normal)), gain = 0.5f - 0.5f * cosine,
                    facing = cosine + cone.aperture * gain;
        const float sine = std::sin(cone.aperture * kPi / 2), width = square(sine);
        return {facing * width * cone.scale,
                (gain * width + facing * kPi * sine * std::sqrt(saturate(1 - width))) * cone.scale, facing * width};
    }

    /// Adds every sample's term to `matrix`, which has the penalty's pattern, and returns the right-hand sides.
    template <int Columns, class Term>
    Eigen::Matrix<float, Eigen::Dynamic, Columns> accumulate(Matrix& matrix, const Term& term) const {
        std::vector<Block<Columns>> blocks(mesh_.triangles.size());
        parallelBlocks(blocks.size(), kBlock, [&](size_t begin, size_t end) {
            for (size_t t = begin; t < end; ++t) {
                for (const FitSample& sample : samples_.of(t))
                    term(t, sample, weights_[t] * (sample.visibility.buried ? kBuriedWeight : 1), blocks[t]);
            }
        });
        Eigen::Matrix<float, Eigen::Dynamic, Columns> targets =
            Eigen::Matrix<float, Eigen::Dynamic, Columns>::Zero(count_, Columns);
        for (size_t t = 0; t < blocks.size(); ++t) {
            for (int i = 0; i < 9; ++i) matrix.valuePtr()[slots_[t][i]] += blocks[t].matrix(i / 3, i % 3);
            for (int i = 0; i < 3; ++i) targets.row(mesh_.triangles[t][i]) += blocks[t].targets.row(i);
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
        slots_.resize(mesh_.triangles.size());
        parallelBlocks(slots_.size(), kBlock, [&](size_t begin, size_t end) {
            for (size_t t = begin; t < end; ++t) {
                for (int i = 0; i < 9; ++i)
                    slots_[t][i] = int(&penalty_.coeffRef(mesh_.triangles[t][i / 3], mesh_.triangles[t][i % 3]) -
                                       penalty_.valuePtr());
            }
        });
    }

    const ProxyMesh& mesh_;
    const FitSamples& samples_;
    Eigen::Index count_;
    std::vector<float> weights_;  ///< Of one sample in each triangle: the area that it stands for, over the mean.
    Matrix penalty_;
    std::vector<std::array<int, 9>> slots_;  ///< Where each triangle's terms lie among the matrix's values.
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
