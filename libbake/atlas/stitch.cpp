// With D x the differences between the two lookups at each seam point, the stitched texels x are those that make
//
//     kStiffness |D x|^2 + |x - given|^2
//
// least, so that (D'D + 1 / kStiffness) x = given / kStiffness. The matrix is factored once for all layers and
// channels.
#include <Eigen/SparseCholesky>
#include <cassert>
#include <unordered_map>

#include "bake/atlas/seams.h"

namespace bake {
namespace {

/// How much more a disagreement at a seam point costs than a change to a texel. Much more would pull dark texels
/// below zero beside a sharp shadow.
constexpr double kStiffness = 12;

struct Tap {
    TexelIndex texel;
    double weight;
};

/// The texels of a bilinear lookup, with weights that add up to `total`. False if one of them has no number.
bool addTaps(AtlasPoint point, double total, int size, const Stitcher::Numbering& numberOf, std::vector<Tap>& taps) {
    // A chart ends just inside the centres of its last texels. Those beyond have next to no weight, and hold nothing.
    constexpr float kFaintWeight = 1e-3f;
    const auto last = float(size - 1);
    const float x = std::clamp(point.uv.x * float(size) - 0.5f, 0.0f, last);
    const float y = std::clamp(point.uv.y * float(size) - 0.5f, 0.0f, last);
    const size_t first = taps.size();
    double sum = 0;
    for (int i = 0; i < 4; ++i) {
        const TexelPlace place{int(x) + i % 2, int(y) + i / 2, point.page};
        const float weight = (1 - std::abs(x - float(place.x))) * (1 - std::abs(y - float(place.y)));
        if (weight < kFaintWeight) continue;
        const TexelIndex texel = numberOf(place);
        if (texel == kNoTexel) return false;
        taps.push_back({texel, weight});
        sum += weight;
    }
    // The faint taps that were left out must not make a constant image disagree with itself.
    for (Tap& tap : std::span(taps).subspan(first)) tap.weight *= total / sum;
    return true;
}

}  // namespace

struct Stitcher::System {
    std::vector<TexelIndex> texels;
    Eigen::SimplicialLDLT<Eigen::SparseMatrix<double>> solver;
};

Stitcher::Stitcher(std::span<const SeamPoint> seams, int size, const Numbering& numberOf)
    : system_(std::make_unique<System>()) {
    std::unordered_map<TexelIndex, int> unknowns;
    std::vector<Eigen::Triplet<double>> terms;
    std::vector<Tap> taps;
    int rows = 0;
    for (const SeamPoint& seam : seams) {
        taps.clear();
        if (!addTaps(seam.here, 1, size, numberOf, taps) || !addTaps(seam.there, -1, size, numberOf, taps)) continue;
        for (const Tap& tap : taps) {
            const auto [entry, added] = unknowns.try_emplace(tap.texel, int(unknowns.size()));
            if (added) system_->texels.push_back(tap.texel);
            terms.emplace_back(rows, entry->second, tap.weight);
        }
        ++rows;
    }
    if (rows == 0) return;
    Eigen::SparseMatrix<double> differences(rows, Eigen::Index(unknowns.size()));
    differences.setFromTriplets(terms.begin(), terms.end());
    const Eigen::SparseMatrix<double> normal = differences.transpose() * differences;
    system_->solver.setShift(1 / kStiffness);
    system_->solver.compute(normal);
}

Stitcher::~Stitcher() = default;

std::span<const TexelIndex> Stitcher::texels() const { return system_->texels; }

void Stitcher::apply(std::span<float> values) const {
    assert(values.size() == system_->texels.size());
    if (values.empty()) return;
    Eigen::VectorXd given(values.size());
    for (size_t i = 0; i < values.size(); ++i) given[Eigen::Index(i)] = values[i] / kStiffness;
    const Eigen::VectorXd stitched = system_->solver.solve(given);
    for (size_t i = 0; i < values.size(); ++i) values[i] = float(stitched[Eigen::Index(i)]);
}

}  // namespace bake
