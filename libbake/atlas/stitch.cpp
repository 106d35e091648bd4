#include <Eigen/SparseCholesky>
#include <unordered_map>

#include "bake/atlas/seams.h"

namespace bake {
namespace {

/// How much more a disagreement at a seam point costs than a change to a texel. Much more would pull dark texels
/// below zero beside a sharp shadow.
constexpr double kStiffness = 12;

struct Tap {
    size_t texel;
    double weight;
};

/// False if the lookup weighs a texel that is not usable.
bool addTaps(Vec2 uv, double sign, const Grid<uint8_t>& usable, std::vector<Tap>& taps) {
    const auto last = float(usable.width - 1);
    const float x = std::clamp(uv.x * float(usable.width) - 0.5f, 0.0f, last),
                y = std::clamp(uv.y * float(usable.width) - 0.5f, 0.0f, last);
    for (int i = 0; i < 4; ++i) {
        const int column = int(x) + i % 2, row = int(y) + i / 2;
        const float weight = (1 - std::abs(x - float(column))) * (1 - std::abs(y - float(row)));
        if (weight < 1e-3f) continue;
        if (usable.at(column, row) == 0) return false;
        taps.push_back({size_t(row) * size_t(usable.width) + size_t(column), sign * weight});
    }
    return true;
}

}  // namespace

struct Stitcher::System {
    std::vector<size_t> texels;
    Eigen::SimplicialLDLT<Eigen::SparseMatrix<double>> solver;
};

Stitcher::Stitcher(std::span<const SeamPoint> seams, const Grid<uint8_t>& usable)
    : system_(std::make_unique<System>()) {
    std::unordered_map<size_t, int> unknowns;
    std::vector<Eigen::Triplet<double>> terms;
    std::vector<Tap> taps;
    int rows = 0;
    for (const SeamPoint& seam : seams) {
        taps.clear();
        if (!addTaps(seam.here, 1, usable, taps) || !addTaps(seam.there, -1, usable, taps)) continue;
        // The faint taps that were left out must not make a constant image disagree with itself.
        double here = 0, there = 0;
        for (const Tap& tap : taps) (tap.weight > 0 ? here : there) += std::abs(tap.weight);
        for (const Tap& tap : taps) {
            const auto [entry, added] = unknowns.try_emplace(tap.texel, int(unknowns.size()));
            if (added) system_->texels.push_back(tap.texel);
            terms.emplace_back(rows, entry->second, tap.weight / (tap.weight > 0 ? here : there));
        }
        ++rows;
    }
    if (rows == 0) return;
    const auto count = Eigen::Index(unknowns.size());
    Eigen::SparseMatrix<double> differences(rows, count);
    differences.setFromTriplets(terms.begin(), terms.end());
    Eigen::SparseMatrix<double> normal = differences.transpose() * differences;
    system_->solver.setShift(1 / kStiffness);
    system_->solver.compute(normal);
}

Stitcher::~Stitcher() = default;

void Stitcher::apply(Image& image) const {
    const std::vector<size_t>& texels = system_->texels;
    Eigen::VectorXd values(texels.size());
    for (int channel = 0; channel < 3 && !texels.empty(); ++channel) {
        for (size_t i = 0; i < texels.size(); ++i)
            values[Eigen::Index(i)] = image.pixels[texels[i]][channel] / kStiffness;
        const Eigen::VectorXd stitched = system_->solver.solve(values);
        for (size_t i = 0; i < texels.size(); ++i)
            image.pixels[texels[i]][channel] = std::max(float(stitched[Eigen::Index(i)]), 0.0f);
    }
}

}  // namespace bake
