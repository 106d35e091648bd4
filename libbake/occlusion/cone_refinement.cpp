// The unknown at each vertex is its shape x = (aperture, scale), and the axes stay as they are. With f the shader's
// ambient occlusion, b a sample's barycentric weights, y its traced occlusion and w its weight, the refinement lowers
//
//     sum over samples of w (y - f(b.x))²  +  o'Po  +  sum over vertices of hold (aperture - its start)²,
//
// where o holds f at each vertex and P is the linear fit's penalty. Each Gauss-Newton step replaces f by its tangent,
// and solves the sparse system of 2 x 2 blocks that results by a few sweeps of Gauss-Seidel within bounds.
//
// Scale alone could give any vertex its occlusion. The aperture decides how the occlusion curves between vertices, and
// so lets a large triangle follow a shadow that is not linear.
#include "bake/occlusion/cone_refinement.h"

#include <numeric>

#include "bake/core/parallel.h"

namespace bake {
namespace {

/// Specular occlusion wants the aperture that the moments gave, so moving it by 0.1 costs as much as an error of 0.005.
/// A looser hold gains little more ambient occlusion, and one of 0.05 loses most of the gain on a character.
constexpr float kHold = 0.0025f;
/// The hold also weighs as this many samples, so that a vertex with few of them does not bend to their noise. It is the
/// variance of a sample's occlusion, 0.05², over that of an aperture's likely move, 0.1².
constexpr float kHoldSamples = 0.25f;
/// Keeps a block regular where f does not depend on the shape, as in the dark.
constexpr float kDamping = 0.002f;
/// f's tangent holds over about this much aperture. Each step may go less far than the last, so that a vertex that
/// overshoots settles.
constexpr float kFirstStride = 0.25f, kStrideDecay = 0.75f;
/// A vertex rests while neither it nor a neighbour moves by more than this. Most of a dense mesh does after the first
/// steps, and going on gains nothing that can be measured.
constexpr float kSettled = 0.02f;
constexpr int kSteps = 6, kSweeps = 4;
constexpr size_t kBlock = 1024;

/// Rows and columns are aperture, then scale.
struct Block {
    float aa = 0, as = 0, sa = 0, ss = 0;

    void add(const Block& other, float factor = 1) {
        aa += other.aa * factor;
        as += other.as * factor;
        sa += other.sa * factor;
        ss += other.ss * factor;
    }
    Vec2 operator*(Vec2 v) const { return {aa * v.x + as * v.y, sa * v.x + ss * v.y}; }
};

Block outer(Vec2 a, Vec2 b) { return {a.x * b.x, a.x * b.y, a.y * b.x, a.y * b.y}; }

/// The x between `low` and `high` with the least x'Ax / 2 - b'x, for a symmetric and positive A.
Vec2 leastWithin(const Block& a, Vec2 b, Vec2 low, Vec2 high) {
    // Only b waits for the vertex before, so the divisions are kept out of its way.
    const float overAa = 1 / a.aa, overSs = 1 / a.ss, coupling = a.as * overSs, overRest = 1 / (a.aa - coupling * a.as);
    const float first = std::clamp((b.x - coupling * b.y) * overRest, low.x, high.x);
    const float y = std::clamp((b.y - a.as * first) * overSs, low.y, high.y);
    return {std::clamp((b.x - a.as * y) * overAa, low.x, high.x), y};
}

/// ambientOcclusion() and its derivatives.
struct Shading {
    float occlusion = 0;
    Vec2 slope;      ///< By aperture and by scale.
    float bend = 0;  ///< Twice by aperture.
};

/// `cosine` is between the axis and the normal.
Shading shade(Vec2 shape, float cosine) {
    const auto [aperture, scale] = shape;
    const float facingSlope = 0.5f - 0.5f * cosine, facing = cosine + aperture * facingSlope;
    // sin²(aperture pi / 2), and its first two derivatives.
    const float share = 0.5f - 0.5f * std::cos(aperture * kPi);
    const float shareSlope = kPi * std::sqrt(share * (1 - share)), shareBend = square(kPi) * (0.5f - share);
    return {facing * share * scale,
            {(facingSlope * share + facing * shareSlope) * scale, facing * share},
            (2 * facingSlope * shareSlope + facing * shareBend) * scale};
}

/// What no step changes about a sample.
struct Target {
    float cosine = 0, occlusion = 0;
};

/// What the samples of one triangle add to a step's equations.
struct TriangleTerms {
    std::array<Block, 3> own, withNext;  ///< For each corner, with itself and with the corner after it.
    std::array<Vec2, 3> pulls;
    std::array<float, 3> bends{};
};

/// Where a triangle's blocks lie among the penalty's entries.
struct TriangleSlots {
    std::array<int, 3> toNext, fromNext;
};

/// How firmly each vertex keeps its aperture.
std::vector<float> holdsOf(const ProxyMesh& mesh, const FitSamples& samples, const FitWeights& weights) {
    std::vector<float> counts(mesh.positions.size());
    for (size_t t = 0; t < mesh.triangles.size(); ++t) {
        for (const uint32_t v : mesh.triangles[t]) counts[v] += float(samples.of(t).size()) / 3;
    }
    std::vector<float> holds(counts.size());
    for (size_t v = 0; v < holds.size(); ++v)
        holds[v] = weights.vertices[v] * (kHold + kHoldSamples / std::max(counts[v], 1.0f));
    return holds;
}

class Refinement {
public:
    Refinement(const ProxyMesh& mesh, const FitSamples& samples, const FitWeights& weights,
               const std::vector<VisibilityCone>& cones)
        : mesh_(mesh),
          samples_(samples),
          weights_(weights),
          penalty_(weights.penalty),
          start_(cones),
          shapes_(cones.size()),
          holds_(holdsOf(mesh, samples, weights)),
          targets_(samples.samples.size()),
          slots_(mesh.triangles.size()),
          diagonal_(cones.size()),
          vertices_(cones.size()),
          triangles_(mesh.triangles.size()),
          blocks_(penalty_.values.size()),
          pulls_(cones.size()) {
        for (uint32_t v = 0; v < cones.size(); ++v) {
            shapes_[v] = {cones[v].aperture, cones[v].scale};
            diagonal_[v] = penalty_.slotOf(v, v);
        }
        std::iota(vertices_.begin(), vertices_.end(), 0);
        std::iota(triangles_.begin(), triangles_.end(), 0);
        parallelBlocks(mesh.triangles.size(), kBlock, [&](size_t begin, size_t end) {
            for (size_t t = begin; t < end; ++t) prepareTriangle(t);
        });
    }

    void step(float stride) {
        startEquations();
        addSamples();
        const std::vector<Vec2> changes = solve(stride);
        std::vector<bool> moved(shapes_.size());
        for (const uint32_t v : vertices_) {
            shapes_[v] = {saturate(shapes_[v].x + changes[v].x), saturate(shapes_[v].y + changes[v].y)};
            moved[v] = length(changes[v]) > kSettled;
        }
        const std::vector<bool> awake = cornersOf(trianglesAt(moved));
        vertices_.clear();
        for (uint32_t v = 0; v < awake.size(); ++v) {
            if (awake[v]) vertices_.push_back(v);
        }
        triangles_ = trianglesAt(awake);
    }

    const std::vector<Vec2>& shapes() const { return shapes_; }

private:
    std::vector<uint32_t> trianglesAt(const std::vector<bool>& vertices) const {
        std::vector<uint32_t> found;
        for (uint32_t t = 0; t < mesh_.triangles.size(); ++t) {
            const auto& [a, b, c] = mesh_.triangles[t];
            if (vertices[a] || vertices[b] || vertices[c]) found.push_back(t);
        }
        return found;
    }

    std::vector<bool> cornersOf(const std::vector<uint32_t>& triangles) const {
        std::vector<bool> found(shapes_.size());
        for (const uint32_t t : triangles) {
            for (const uint32_t v : mesh_.triangles[t]) found[v] = true;
        }
        return found;
    }

    void prepareTriangle(size_t t) {
        const Triangle& corners = mesh_.triangles[t];
        for (size_t i = 0; i < 3; ++i) {
            slots_[t].toNext[i] = penalty_.slotOf(corners[i], corners[(i + 1) % 3]);
            slots_[t].fromNext[i] = penalty_.slotOf(corners[(i + 1) % 3], corners[i]);
        }
        for (size_t i = samples_.firsts[t]; i < samples_.firsts[t + 1]; ++i) {
            const FitSample& sample = samples_.samples[i];
            const Vec3 normal = normalize(interpolate(mesh_.normals, corners, sample.barycentrics));
            const Vec3 axis = normalize(interpolate(start_[corners[0]].axis, start_[corners[1]].axis,
                                                    start_[corners[2]].axis, sample.barycentrics));
            targets_[i] = {saturate(dot(axis, normal)), occlusionOf(sample.moments, normal)};
        }
    }

    /// Sets the equations to those of the penalty and the hold.
    void startEquations() {
        std::vector<Shading> shadings(shapes_.size());
        parallelBlocks(shapes_.size(), kBlock, [&](size_t begin, size_t end) {
            for (size_t v = begin; v < end; ++v)
                shadings[v] = shade(shapes_[v], saturate(dot(start_[v].axis, mesh_.normals[v])));
        });
        parallelBlocks(vertices_.size(), kBlock, [&](size_t begin, size_t end) {
            for (const uint32_t v : std::span(vertices_).subspan(begin, end - begin)) {
                const float weight = weights_.vertices[v];
                Vec2 pull{holds_[v] * (start_[v].aperture - shapes_[v].x), 0};
                for (int slot = penalty_.starts[v]; slot < penalty_.starts[v + 1]; ++slot) {
                    const Shading& other = shadings[penalty_.columns[slot]];
                    const Vec2 slope = shadings[v].slope * penalty_.values[slot];
                    blocks_[slot] = outer(slope, other.slope);
                    pull = pull - slope * other.occlusion;
                }
                blocks_[diagonal_[v]].add({.aa = holds_[v] + kDamping * weight, .ss = kDamping * weight});
                pulls_[v] = pull;
            }
        });
    }

    TriangleTerms termsOf(size_t t) const {
        const auto& [a, b, c] = mesh_.triangles[t];
        TriangleTerms terms;
        for (size_t i = samples_.firsts[t]; i < samples_.firsts[t + 1]; ++i) {
            const Vec2 at = samples_.samples[i].barycentrics;
            const std::array shares{1 - at.x - at.y, at.x, at.y};
            const Shading shading = shade(interpolate(shapes_[a], shapes_[b], shapes_[c], at), targets_[i].cosine);
            const float weight = weights_.triangles[t] * samples_.samples[i].trust;
            const float error = targets_[i].occlusion - shading.occlusion;
            const Block product = outer(shading.slope, shading.slope);
            for (size_t corner = 0; corner < 3; ++corner) {
                const float share = weight * shares[corner];
                terms.own[corner].add(product, share * shares[corner]);
                terms.withNext[corner].add(product, share * shares[(corner + 1) % 3]);
                terms.pulls[corner] = terms.pulls[corner] + shading.slope * (share * error);
                terms.bends[corner] -= share * shares[corner] * shading.bend * error;
            }
        }
        return terms;
    }

    void addTerms(size_t t, const TriangleTerms& terms, std::vector<float>& bends) {
        for (size_t corner = 0; corner < 3; ++corner) {
            const uint32_t v = mesh_.triangles[t][corner];
            blocks_[diagonal_[v]].add(terms.own[corner]);
            blocks_[slots_[t].toNext[corner]].add(terms.withNext[corner]);
            blocks_[slots_[t].fromNext[corner]].add(terms.withNext[corner]);
            pulls_[v] = pulls_[v] + terms.pulls[corner];
            bends[v] += terms.bends[corner];
        }
    }

    void addSamples() {
        // The terms of this many triangles take 1 MB, and are still in the cache when they are added up.
        constexpr size_t kAtOnce = 8192;
        std::vector<TriangleTerms> terms(std::min(kAtOnce, triangles_.size()));
        std::vector<float> bends(shapes_.size());
        for (size_t first = 0; first < triangles_.size(); first += kAtOnce) {
            const size_t count = std::min(kAtOnce, triangles_.size() - first);
            parallelBlocks(count, kBlock / 8, [&](size_t begin, size_t end) {
                for (size_t i = begin; i < end; ++i) terms[i] = termsOf(triangles_[first + i]);
            });
            for (size_t i = 0; i < count; ++i) addTerms(triangles_[first + i], terms[i], bends);
        }
        // f is flat at a full aperture, where its tangent alone would send a step anywhere. Newton's second-order term
        // mends that. It is left out where it is negative, which could make the system indefinite.
        for (const uint32_t v : vertices_) blocks_[diagonal_[v]].aa += std::max(bends[v], 0.0f);
    }

    std::vector<Vec2> solve(float stride) const {
        std::vector<Vec2> changes(shapes_.size());
        for (int sweep = 0; sweep < kSweeps; ++sweep) {
            for (const uint32_t v : vertices_) {
                changes[v] = {};
                Vec2 pull = pulls_[v];
                for (int slot = penalty_.starts[v]; slot < penalty_.starts[v + 1]; ++slot)
                    pull = pull - blocks_[slot] * changes[penalty_.columns[slot]];
                const auto [aperture, scale] = shapes_[v];
                changes[v] = leastWithin(blocks_[diagonal_[v]], pull, {std::max(-aperture, -stride), -scale},
                                         {std::min(1 - aperture, stride), 1 - scale});
            }
        }
        return changes;
    }

    const ProxyMesh& mesh_;
    const FitSamples& samples_;
    const FitWeights& weights_;
    const GradientPenalty& penalty_;
    const std::vector<VisibilityCone>& start_;
    std::vector<Vec2> shapes_;
    std::vector<float> holds_;
    std::vector<Target> targets_;
    std::vector<TriangleSlots> slots_;
    std::vector<int> diagonal_;  ///< The slot of each vertex with itself.

    std::vector<uint32_t> vertices_, triangles_;  ///< Those that are awake, and every triangle that has one.

    // One step's equations: blocks times changes = pulls. Only the rows of the vertices that are awake mean anything.
    std::vector<Block> blocks_;  ///< One for each entry of the penalty.
    std::vector<Vec2> pulls_;
};

}  // namespace

void refineCones(const ProxyMesh& mesh, const FitSamples& samples, const FitWeights& weights,
                 std::vector<VisibilityCone>& cones) {
    Refinement refinement(mesh, samples, weights, cones);
    float stride = kFirstStride;
    for (int step = 0; step < kSteps; ++step) {
        refinement.step(stride);
        stride *= kStrideDecay;
    }
    for (size_t v = 0; v < cones.size(); ++v) {
        cones[v].aperture = refinement.shapes()[v].x;
        cones[v].scale = refinement.shapes()[v].y;
    }
}

}  // namespace bake
