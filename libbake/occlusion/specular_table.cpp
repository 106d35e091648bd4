#include "bake/occlusion/specular_table.h"

#include <array>
#include <cassert>

#include "bake/core/ggx.h"
#include "bake/core/parallel.h"

namespace bake {
namespace {

constexpr uint32_t kLobeSamples = 128, kConesPerLobe = 48;
/// Engines hold roughness above this, where alpha squared is still a normal half float.
constexpr float kLeastRoughness = 0.089f, kRoughnessRange = 0.911f;
/// A sample's weight is kept in whole steps, this many to 1.
constexpr float kWeightSteps = 65536;

struct Case {
    Vec3 place;  ///< In the table, from 0 to 1.
    float share;
};

/// One view and roughness, under many cones.
///
/// The share is the integral of f cos over the cone, divided by that over the hemisphere. A sample's weight is f cos
/// over its density, so this is the weight of the samples inside the cone, over that of all. Views are spread as they
/// are over the pixels of a ball, and each cone tilts at most until its rim meets the horizon.
void measureCases(uint32_t lobe, uint32_t lobes, Case* cases) {
    Random random(lobe);
    const Vec2 u = latticePoint(lobe, lobes), shift = random.uniform2();
    const float nDotV = std::sqrt(u.x), roughness = kLeastRoughness + kRoughnessRange * u.y;
    const Vec3 view{std::sqrt(1 - u.x), 0, nDotV};
    std::array<float, kLobeSamples> x, y, z;
    std::array<int, kLobeSamples> weights;  // whole numbers, whose sums a compiler may vectorise
    int total = 1;                          // never 0, since it divides
    for (uint32_t i = 0; i < kLobeSamples; ++i) {
        const GgxSample sample = sampleGgx(view, square(roughness), latticePoint(i, kLobeSamples, shift));
        x[i] = sample.light.x;
        y[i] = sample.light.y;
        z[i] = sample.light.z;
        weights[i] = int(sample.weight * kWeightSteps);
        total += weights[i];
    }
    for (uint32_t cone = 0; cone < kConesPerLobe; ++cone) {
        const float aperture = (float(cone) + random.uniform()) / kConesPerLobe, rim = std::cos(aperture * kPi / 2);
        const float tilt = random.uniform() * (1 - aperture) * kPi / 2;
        const Vec3 axis = directionAt(std::cos(tilt), random.uniform());
        int inside = 0;
        for (uint32_t i = 0; i < kLobeSamples; ++i) {
            const bool within = x[i] * axis.x + y[i] * axis.y + z[i] * axis.z > rim;
            inside += weights[i] & -int(within);  // a mask, since a branch would keep the loop out of vectors
        }
        const float cosBeta = axis.z * view.z - axis.x * view.x;
        cases[cone] = {{roughness, 1 - std::sqrt(saturate(0.5f - 0.5f * cosBeta)), aperture},
                       float(inside) / float(total)};
    }
}

/// One row of the normal equations: a texel is coupled to the 27 around it.
struct Equation {
    std::array<float, 27> weights{};
    float target = 0;
};

constexpr int kSelf = 13;
constexpr int kNeighbourStride[] = {1, 3, 9};

/// Finds the texels t that make the sum of (w . t - share)² over the cases least, where w is a case's eight trilinear
/// weights. Its normal equations are (sum of w w') t = sum of w share.
class Fit {
public:
    explicit Fit(int size) : size_(size), equations_(size_t(size) * size_t(size) * size_t(size)) { assert(size >= 2); }

    void add(const Case& measured) {
        std::array<int, 3> cell;
        Vec3 inside;
        for (int axis = 0; axis < 3; ++axis) {
            const float place = measured.place[axis] * float(size_ - 1);
            cell[axis] = std::min(int(place), size_ - 2);
            inside[axis] = place - float(cell[axis]);
        }
        std::array<float, 8> weights;
        for (int i = 0; i < 8; ++i) {
            weights[i] = (i & 1 ? inside.x : 1 - inside.x) * (i & 2 ? inside.y : 1 - inside.y) *
                         (i & 4 ? inside.z : 1 - inside.z);
        }
        // Where each corner of the cell lies in Equation::weights, from the first corner.
        constexpr int kCorner[] = {0, 1, 3, 4, 9, 10, 12, 13};
        for (int i = 0; i < 8; ++i) {
            Equation& equation = equations_[indexOf(cell[0] + (i & 1), cell[1] + (i >> 1 & 1), cell[2] + (i >> 2))];
            equation.target += weights[i] * measured.share;
            for (int j = 0; j < 8; ++j) equation.weights[kSelf + kCorner[j] - kCorner[i]] += weights[i] * weights[j];
        }
    }

    /// Ties each texel weakly to its neighbours, which settles those that few cases reach.
    void smooth(float weight) {
        forEachTexel([&](std::array<int, 3> at, size_t index) {
            for (int axis = 0; axis < 3; ++axis) {
                for (const int step : {-1, 1}) {
                    if (at[axis] + step < 0 || at[axis] + step >= size_) continue;
                    equations_[index].weights[kSelf] += weight;
                    equations_[index].weights[kSelf + step * kNeighbourStride[axis]] -= weight;
                }
            }
        });
    }

    /// Projected Gauss-Seidel, which keeps the bounds and the fixed texels as it goes.
    std::vector<float> solve() const {
        constexpr int kSweeps = 150;
        // The texel on the second axis where beta is a right angle.
        const int horizon = int((1 - std::sqrt(0.5f)) * float(size_ - 1));
        // With a margin, a texel at the table's edge can read all 27 places. Those outside it have no weight.
        const auto margin = indexOf(1, 1, 1);
        std::vector<float> padded(equations_.size() + 2 * margin);
        for (int sweep = 0; sweep < kSweeps; ++sweep) {
            forEachTexel([&](std::array<int, 3> at, size_t index) {
                float& value = padded[margin + index];
                const bool closed = at[2] == 0;
                const bool openSky = at[2] == size_ - 1 && at[1] >= horizon;
                if (closed || openSky) {
                    value = closed ? 0 : 1;
                    return;
                }
                const Equation& equation = equations_[index];
                float residual = equation.target;
                for (int i = 0; i < 27; ++i)
                    residual -= equation.weights[i] * padded[index + indexOf(i % 3, i / 3 % 3, i / 9)];
                value = saturate(value + residual / equation.weights[kSelf]);
            });
        }
        return {padded.begin() + ptrdiff_t(margin), padded.end() - ptrdiff_t(margin)};
    }

private:
    size_t indexOf(int x, int y, int z) const { return size_t(z * size_ + y) * size_t(size_) + size_t(x); }

    template <class Visit>
    void forEachTexel(const Visit& visit) const {
        for (int z = 0; z < size_; ++z) {
            for (int y = 0; y < size_; ++y) {
                for (int x = 0; x < size_; ++x) visit({x, y, z}, indexOf(x, y, z));
            }
        }
    }

    int size_;
    std::vector<Equation> equations_;
};

}  // namespace

std::vector<float> fitSpecularOcclusionTable(int size) {
    // A lobe's cones run along the aperture's axis, so the lobes are counted by the texels of the other two. A table
    // under 16 a side takes as many as that one.
    constexpr int kLobesPerTexel = 64, kLeastTexels = 16 * 16;
    // A tie to a neighbour weighs less than one case, so it decides only where there are next to none.
    constexpr float kTieWeight = 0.15f;
    const auto lobes = uint32_t(kLobesPerTexel * std::max(size * size, kLeastTexels));
    std::vector<Case> cases(size_t{lobes} * kConesPerLobe);
    parallelFor(lobes, [&](size_t lobe) { measureCases(uint32_t(lobe), lobes, &cases[lobe * kConesPerLobe]); });
    Fit fit(size);
    for (const Case& measured : cases) fit.add(measured);
    fit.smooth(kTieWeight);
    return fit.solve();
}

}  // namespace bake
